import { isObject, refuse, refuseForeign } from "../../../base/arguments.js";
import { internalsAs, internalsOf } from "../../../base/internals.js";
import { sharedMemory } from "../../../base/memory.js";
import { containerInternalsOf } from "../../../containers/common/container.js";
import { SpatialContainer } from "../../../containers/spatial/spatial-container.js";
import { resourceTableOf } from "../../../resources/resource.js";
import type { ColumnOwner } from "../../../world/components/components.js";
import type { AnyComponent } from "../../../world/components/component.js";
import { Store } from "../../../world/components/store.js";
import type { Table } from "../../../world/components/table.js";
import type { Core } from "../../../world/core.js";
import type { Field } from "../../../world/fields/field.js";
import { checkOwn } from "../../../world/membership/terms.js";
import { PrefabTemplate } from "../../../world/spawn/prefab.js";
import type { Domain } from "../../concurrent/reclamation/guard.js";
import type { SetContents } from "../../concurrent/options.js";
import { cloneBinding } from "../clone-binding.js";
import type { Carrier, FieldPlan, Plan } from "./plans.js";
import { carrierOf, planHash } from "./hash-replica.js";

/** A pool's `bindings`, checked and turned into plans that can be sent to a worker. */
export class Bindings {
  readonly plans: [name: string, plan: Plan][];
  /** What commands name by number. */
  readonly templates: PrefabTemplate[] = [];
  readonly homes: ColumnOwner[] = [];
  /** The calling thread searches the hashes themselves, by their names here. */
  readonly hashes = new Map<string, SpatialContainer>();
  /** In the order in which each thread's views list theirs: resources, and then hashes. */
  readonly carriers: Carrier[] = [];
  /** The reclaimers of the lock-free containers, in each of which a worker takes a slot. */
  readonly schemes: Domain[] = [];

  constructor(
    private readonly core: Core,
    bindings: object,
  ) {
    if (!isObject(bindings)) refuse("The bindings of a WorkerPool", "an object", bindings);
    this.plans = Object.entries(bindings).map(([name, bound]) => [name, this.plan(name, bound)]);
  }

  private plan(name: string, bound: unknown): Plan {
    const { core } = this;
    if (!isObject(bound)) return { kind: "data", data: cloneBinding(core, name, bound) };
    const template = internalsAs(bound, PrefabTemplate);
    if (internalsOf(bound) instanceof Store)
      return this.planComponent(core.components.storeOf(bound as AnyComponent));
    const table = resourceTableOf(core, bound);
    if (table !== undefined) return this.planResource(table);
    if (bound instanceof SpatialContainer) {
      checkOwn(core, containerInternalsOf(bound).membership);
      this.hashes.set(name, bound);
      this.carriers.push(carrierOf(bound));
      return planHash(bound);
    }
    if (template !== undefined) {
      if (template.core !== core) refuseForeign("this prefab");
      return { kind: "prefab", id: this.templates.push(template) - 1 };
    }
    if ("description" in bound && isObject(bound.description)) {
      const scheme = (bound.description as { contents?: Partial<SetContents> }).contents?.scheme;
      if (scheme !== undefined) this.schemes.push(scheme);
      return { kind: "data", data: bound.description };
    }
    // Where nothing can be shared, these stand for arrays that would have been.
    const isLive =
      ArrayBuffer.isView(bound) && (core.components.byColumn.has(bound) || !sharedMemory());
    return { kind: "data", data: isLive ? bound : cloneBinding(core, name, bound) };
  }

  private planComponent(store: Store): Plan {
    const fields = planFields(store, (field, slot) => this.homes.push({ store, slot, field }) - 1);
    return { kind: "component", bits: store.membership.bits, fields };
  }

  private planResource(table: Table): Plan {
    // Only the world can tell whether the target of an entity field still lives.
    const targets = table.fields.filter((field) => field.traits.value === "entity");
    this.carriers.unshift((stream) => {
      for (let i = 0; i < targets.length; i++) stream.integer(targets[i].read(0) as number);
    });
    return { kind: "resource", fields: planFields(table, (field) => targets.indexOf(field)) };
  }
}

function planFields(table: Table, idOf: (field: Field, slot: number) => number): FieldPlan[] {
  return table.fields.map((field, slot) => {
    const { label, traits, column } = field;
    return {
      ...{ name: table.names[slot], label, id: idOf(field, slot) },
      valueType: traits.value,
      isSettable: traits.column === "number",
      column: ArrayBuffer.isView(column) ? column : undefined,
      names: traits.choices,
    };
  });
}
