import { containerInternalsOf } from "../../containers/common/container.js";
import { SpatialContainer } from "../../containers/spatial/spatial-container.js";
import { sharedMemory } from "../../base/memory.js";
import { isObject, refuse } from "../../base/arguments.js";
import { storeOf, type AnyComponent } from "../../world/components/component.js";
import type { ColumnHome, Core } from "../../world/core.js";
import type { Field } from "../../world/fields/field.js";
import { insideOf } from "../../base/internals.js";
import type { PrefabTemplate } from "../../world/spawn/prefab.js";
import type { Store } from "../../world/components/store.js";
import type { Table } from "../../world/components/table.js";
import type { Scheme } from "../concurrent/guard.js";
import type { Contents } from "../concurrent/options.js";
import { copyData } from "./plain-data.js";
import type { Carrier, FieldPlan, Plan } from "./plans.js";
import { carrierOf, planHash } from "./twins.js";

/** A pool's `bindings`, checked and turned into plans that can be sent to a worker. */
export class Bindings {
  readonly plans: [name: string, plan: Plan][];
  /** What commands name by number. */
  readonly templates: PrefabTemplate[] = [];
  readonly homes: ColumnHome[] = [];
  /** The calling thread searches the hashes themselves, by their names here. */
  readonly hashes = new Map<string, SpatialContainer>();
  /** In the order in which each thread's views list theirs: resources, and then hashes. */
  readonly carriers: Carrier[] = [];
  /** The reclaimers of the lock-free containers, in each of which a worker takes a slot. */
  readonly schemes: Scheme[] = [];

  constructor(
    private readonly core: Core,
    bindings: object,
  ) {
    if (!isObject(bindings)) refuse("The bindings of a WorkerPool", "an object", bindings);
    this.plans = Object.entries(bindings).map(([name, bound]) => [name, this.plan(name, bound)]);
  }

  private plan(name: string, bound: unknown): Plan {
    const { core } = this;
    if (!isObject(bound)) return { kind: "data", data: copyData(core, name, bound) };
    const { store, template } = insideOf(bound);
    if (store !== undefined) return this.planComponent(storeOf(core, bound as AnyComponent));
    const table = core.resources.get(bound);
    if (table !== undefined) return this.planResource(table);
    if (bound instanceof SpatialContainer) {
      core.checkOwn(containerInternalsOf(bound).membership);
      this.hashes.set(name, bound);
      this.carriers.push(carrierOf(bound));
      return planHash(bound);
    }
    if (template !== undefined) {
      if (template.core !== core) core.refuseForeign("this prefab");
      return { kind: "prefab", id: this.templates.push(template) - 1 };
    }
    if ("description" in bound && isObject(bound.description)) {
      const scheme = (bound.description as { contents?: Partial<Contents> }).contents?.scheme;
      if (scheme !== undefined) this.schemes.push(scheme);
      return { kind: "data", data: bound.description };
    }
    // Where nothing can be shared, these stand for arrays that would have been.
    const isLive = ArrayBuffer.isView(bound) && (core.columns.has(bound) || !sharedMemory());
    return { kind: "data", data: isLive ? bound : copyData(core, name, bound) };
  }

  private planComponent(store: Store): Plan {
    const fields = planFields(store, (field, slot) => this.homes.push({ store, slot, field }) - 1);
    return { kind: "component", bits: store.membership.bits, fields };
  }

  private planResource(table: Table): Plan {
    // Only the world can tell whether the target of an entity field still lives.
    const targets = table.fields.filter((field) => field.kind === "entity");
    this.carriers.unshift((stream) => {
      for (let i = 0; i < targets.length; i++) stream.integer(targets[i].read(0) as number);
    });
    return { kind: "resource", fields: planFields(table, (field) => targets.indexOf(field)) };
  }
}

function planFields(table: Table, idOf: (field: Field, slot: number) => number): FieldPlan[] {
  return table.fields.map((field, slot) => {
    const { label, kind, column } = field;
    return {
      ...{ name: table.names[slot], label, kind, id: idOf(field, slot) },
      column: ArrayBuffer.isView(column) ? column : undefined,
      names: "names" in field ? (field.names as string[]) : undefined,
    };
  });
}
