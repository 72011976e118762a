import { fail } from "../../../base/errors.js";
import type { SpatialContainer } from "../../../containers/spatial/spatial-container.js";
import { SpatialHash } from "../../../containers/spatial/spatial-hash.js";
import type { BindingView } from "../types.js";
import { createReplica, scalarTransferOf } from "./hash-replica.js";
import type { BindingPlan, FieldPlan, NamedPlan, ScalarTransfer } from "./plans.js";

/** What one thread's kernels see of the bindings, built from the plans. */
export class BindingViews {
  /** The views by name, which is what the kernels' factory is given. */
  readonly bound: object;
  /**
   * For each view that a kernel can pass to its context: a component's bitset, or a number for
   * commands.
   */
  readonly components = new Map<unknown, Int32Array>();
  readonly prefabs = new Map<unknown, number>();
  readonly columns = new Map<unknown, number>();
  /**
   * Those of replicas come last, so that the calling thread, which has none, can stop reading
   * early.
   */
  readonly transfers: ScalarTransfer[] = [];
  /** Each of these lets one `HashView` be read. */
  private readonly openers: (() => void)[] = [];

  /** The calling thread passes the real `hashes`. A worker passes none, and gets replicas. */
  constructor(
    plans: readonly NamedPlan[],
    private readonly hashes?: ReadonlyMap<string, SpatialContainer>,
  ) {
    this.bound = Object.fromEntries(
      plans.map(([name, plan]) => [name, this.createView(name, plan)]),
    );
  }

  /** Lets the hashes be read, once the kernels have been made. */
  openHashes(): void {
    for (const open of this.openers) open();
  }

  private createView(name: string, plan: BindingPlan): unknown {
    if (plan.kind === "data") return plan.data;
    if (plan.kind === "hash") {
      const hash = this.hashes?.get(name) ?? createReplica(plan);
      if (this.hashes === undefined) this.transfers.push(scalarTransferOf(hash));
      return new HashView(hash, this.openers);
    }
    // The view gets a prototype of its own, because V8 turns an object into a slow dictionary if
    // another with the same prototype has accessors of the same names.
    const view = Object.create({}) as object;
    if (plan.kind === "prefab") this.prefabs.set(view, plan.id);
    else if (plan.kind === "resource") this.exposeResource(view, plan.fields);
    else {
      this.components.set(view, plan.bits);
      for (const field of plan.fields) {
        expose(view, field, { value: field.column });
        if (field.column && field.isSettable) this.columns.set(field.column, field.id);
      }
    }
    return Object.freeze(view);
  }

  private exposeResource(view: object, fields: readonly FieldPlan[]): void {
    const targets = new Int32Array(fields.filter(({ valueType }) => valueType === "entity").length);
    this.transfers.unshift((stream) => {
      for (let i = 0; i < targets.length; i++) targets[i] = stream.integer(0);
    });
    for (const field of fields) expose(view, field, { get: getterOf(field, targets) });
  }
}

function getterOf(
  { valueType, id, column = [], names }: FieldPlan,
  targets: Int32Array,
): () => unknown {
  if (valueType === "entity") return () => targets[id];
  if (valueType === "array") return () => column;
  if (valueType === "boolean") return () => column[0] !== 0;
  if (names !== undefined) return () => names[column[0] as number];
  return () => column[0];
}

function expose(view: object, field: FieldPlan, property: PropertyDescriptor): void {
  const get = (): never =>
    fail(
      "UNKNOWN_FIELD",
      `A kernel cannot see ${field.label}: threads share only numbers. Keep what it needs in a number.`,
    );
  const described = field.column === undefined ? { get } : { ...property, enumerable: true };
  Object.defineProperty(view, field.name, described);
}

type SearchName = Exclude<keyof BindingView<SpatialHash>, "size">;
/** A hash of either kind, which checks its own arguments. */
type Searchable = Record<SearchName, (...args: unknown[]) => unknown> & { readonly size: number };

const refuseEarly = (): never =>
  fail(
    "INVALID_ARGUMENT",
    "A spatial hash cannot be read while the kernels are being defined. Read it inside a kernel.",
  );

/**
 * What kernels see of a spatial hash or of its replica: only the calls that the two answer alike.
 * The methods are written out one by one, so that V8 can inline each, and does not box a kernel's
 * coordinates.
 */
class HashView implements Searchable {
  /**
   * It refuses every call until it is opened, because the world may be changing while a worker
   * starts.
   */
  #hash = new Proxy({}, { get: refuseEarly }) as Searchable;

  /** It adds to `openers` the function that lets it read `hash`. */
  constructor(hash: SpatialContainer, openers: (() => void)[]) {
    openers.push(() => {
      this.#hash = hash as unknown as Searchable;
    });
    defineRefusals();
  }

  get size(): number {
    return this.#hash.size;
  }

  has(...args: unknown[]): unknown {
    return this.#hash.has(...args);
  }

  eachInRadius(...args: unknown[]): unknown {
    return this.#hash.eachInRadius(...args);
  }

  eachInBox(...args: unknown[]): unknown {
    return this.#hash.eachInBox(...args);
  }

  eachInCell(...args: unknown[]): unknown {
    return this.#hash.eachInCell(...args);
  }

  eachPairInBox(...args: unknown[]): unknown {
    return this.#hash.eachPairInBox(...args);
  }

  nearest(...args: unknown[]): unknown {
    return this.#hash.nearest(...args);
  }

  raycast(...args: unknown[]): unknown {
    return this.#hash.raycast(...args);
  }

  eachOnRay(...args: unknown[]): unknown {
    return this.#hash.eachOnRay(...args);
  }
}

/** Gives `HashView` a method that throws for each other method of a spatial hash. */
function defineRefusals(): void {
  const { prototype } = HashView;
  let kind: object = SpatialHash.prototype;
  for (; kind !== Object.prototype; kind = Object.getPrototypeOf(kind) as object) {
    for (const name of Object.getOwnPropertyNames(kind)) {
      if (name in prototype) continue;
      const message =
        `A kernel cannot call ${name} on a spatial hash, and may not change the world. ` +
        `Use has, size or a search from a place, such as eachInRadius or eachPairInBox.`;
      Object.defineProperty(prototype, name, { value: () => fail("INVALID_ARGUMENT", message) });
    }
  }
}
