import { isObject, refuse, refuseForeign } from "../../../base/arguments.js";
import { fail } from "../../../base/errors.js";
import { internalsAs } from "../../../base/internals.js";
import { sharedMemory } from "../../../base/memory.js";
import { hasSymbolKeys, isPlainObject } from "../../../base/plain-data.js";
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
import type { SetContents } from "../../concurrent/options.js";
import type { Domain } from "../../concurrent/reclamation/guard.js";
import { host } from "../platform.js";
import { planHash, scalarTransferOf } from "./hash-replica.js";
import type { BindingPlan, FieldPlan, NamedPlan, ScalarTransfer } from "./plans.js";

/** A pool's `bindings`, checked and turned into plans that can be sent to a worker. */
export class Bindings {
  readonly plans: NamedPlan[];
  /** The prefabs and the columns that commands name, by their indices here. */
  readonly templates: PrefabTemplate[] = [];
  readonly columnOwners: ColumnOwner[] = [];
  /**
   * The spatial hashes, by the names of their bindings. The calling thread searches these, and not
   * replicas.
   */
  readonly hashes = new Map<string, SpatialContainer>();
  /** Resources come first and hashes last, in the same order as in each thread's `BindingViews`. */
  readonly transfers: ScalarTransfer[] = [];
  /** The domains of the lock-free containers' reclaimers. A worker takes a slot in each. */
  readonly domains: Domain[] = [];

  constructor(
    private readonly core: Core,
    bindings: object,
  ) {
    if (!isObject(bindings)) refuse("The bindings of a WorkerPool", "an object", bindings);
    this.plans = Object.entries(bindings).map(([name, bound]) => [name, this.plan(name, bound)]);
  }

  private plan(name: string, bound: unknown): BindingPlan {
    const { core } = this;
    if (!isObject(bound)) return { kind: "data", data: cloneBinding(core, name, bound) };

    if (internalsAs(bound, Store) !== undefined) {
      return this.planComponent(core.components.storeOf(bound as AnyComponent));
    }
    const table = resourceTableOf(core, bound);
    if (table !== undefined) return this.planResource(table);
    if (bound instanceof SpatialContainer) {
      checkOwn(core, containerInternalsOf(bound).membership);
      this.hashes.set(name, bound);
      this.transfers.push(scalarTransferOf(bound));
      return planHash(bound);
    }
    const template = internalsAs(bound, PrefabTemplate);
    if (template !== undefined) {
      if (template.core !== core) refuseForeign("this prefab");
      return { kind: "prefab", id: this.templates.push(template) - 1 };
    }
    if ("description" in bound && isObject(bound.description)) {
      const domain = (bound.description as { contents?: Partial<SetContents> }).contents?.scheme;
      if (domain !== undefined) this.domains.push(domain);
      return { kind: "data", data: bound.description };
    }
    // A column is passed as it is. So is any typed array where there is no shared memory, since it
    // then stands in for one that would have been shared.
    const isLive =
      ArrayBuffer.isView(bound) && (core.components.byColumn.has(bound) || !sharedMemory());
    return { kind: "data", data: isLive ? bound : cloneBinding(core, name, bound) };
  }

  private planComponent(store: Store): BindingPlan {
    const owners = this.columnOwners;
    const fields = planFields(store, (field, slot) => owners.push({ store, slot, field }) - 1);
    return { kind: "component", bits: store.membership.bits, fields };
  }

  private planResource(table: Table): BindingPlan {
    // Entity fields are read here before each run, since only the world can tell if a target still
    // lives.
    const targets = table.fields.filter((field) => field.traits.value === "entity");
    this.transfers.unshift((stream) => {
      for (let i = 0; i < targets.length; i++) stream.integer(targets[i].read(0) as number);
    });
    return { kind: "resource", fields: planFields(table, (field) => targets.indexOf(field)) };
  }
}

function planFields(table: Table, idOf: (field: Field, slot: number) => number): FieldPlan[] {
  return table.fields.map((field, slot) => {
    const { label, traits, column } = field;
    return {
      name: table.names[slot],
      label,
      id: idOf(field, slot),
      valueType: traits.value,
      isSettable: traits.column === "number",
      column: ArrayBuffer.isView(column) ? column : undefined,
      names: traits.choices,
    };
  });
}

const BINDABLE =
  "a component, a resource, a spatial hash, a prefab, a shared container or plain data";

const isPlain = (value: object): boolean => isPlainObject(value) && !hasSymbolKeys(value);

const partsOf = (value: object): unknown[] =>
  value instanceof Map || value instanceof Set ? [...value] : Object.values(value);

/**
 * Clones a binding as `postMessage` will, and refuses one that would not arrive whole. The calling
 * thread gets a clone too, or it alone would see later changes. `copyData` would not serve, because
 * a binding may hold Maps, Sets, typed arrays, shared buffers and cycles.
 */
function cloneBinding(core: Core, name: string, data: unknown): unknown {
  const what = `The binding "${name}"`;
  let copy: unknown;
  try {
    copy = host.structuredClone(data);
  } catch {
    refuse(what, BINDABLE, data);
  }
  const pairs = new Map([[data, copy]]);
  for (const [value, clone] of pairs) {
    if (!isObject(value) || !isObject(clone)) continue;
    // An instance of a class would lose its methods, and an object its symbol keys.
    if (isPlain(clone) && !isPlain(value)) refuse(what, BINDABLE, value);
    if (!ArrayBuffer.isView(value)) {
      const clones = partsOf(clone);
      partsOf(value).forEach((part, i) => isObject(part) && pairs.set(part, clones[i]));
    } else if (core.components.byColumn.has(value)) {
      // The clone of a column shares its memory in a shared world, and does not in any other.
      fail("INVALID_ARGUMENT", `${what} has a column inside it. Bind the component by itself.`);
    }
  }
  return copy;
}
