import type { SpatialContainer } from "../../../containers/spatial/spatial-container.js";
import { fail } from "../../../base/errors.js";
import { HashView, openView } from "../hash-view.js";
import type { Carrier, FieldPlan, Plan, Setup } from "./plans.js";
import { carrierOf, createTwin } from "./hash-replica.js";

/** One thread's view of the bindings. */
export class Views {
  readonly bound: object;
  /** What stands behind each view that a kernel can hand to its context. */
  readonly components = new Map<unknown, Int32Array>();
  readonly prefabs = new Map<unknown, number>();
  readonly columns = new Map<unknown, number>();
  /** Those of twins come last, since the calling thread has none. */
  readonly carriers: Carrier[] = [];
  private readonly searched = new Map<HashView, SpatialContainer>();

  /** The calling thread has the `hashes` themselves, and a worker makes twins. */
  constructor(
    plans: Setup["plans"],
    private readonly hashes?: ReadonlyMap<string, SpatialContainer>,
  ) {
    this.bound = Object.fromEntries(plans.map(([name, plan]) => [name, this.open(name, plan)]));
  }

  /** Lets the hashes be read, once the kernels have been made. */
  openHashes(): void {
    for (const [view, hash] of this.searched) openView(view, hash);
  }

  private open(name: string, plan: Plan): unknown {
    if (plan.kind === "data") return plan.data;
    if (plan.kind === "hash") {
      const view = new HashView();
      const hash = this.hashes?.get(name) ?? createTwin(plan);
      if (this.hashes === undefined) this.carriers.push(carrierOf(hash));
      this.searched.set(view, hash);
      return view;
    }
    // A prototype of its own, for the reason that `accessorsOf` gives.
    const view = Object.create({}) as object;
    if (plan.kind === "prefab") this.prefabs.set(view, plan.id);
    else if (plan.kind === "resource") this.openResource(view, plan.fields);
    else {
      this.components.set(view, plan.bits);
      for (const field of plan.fields) {
        expose(view, field, { value: field.column });
        if (field.column && field.isSettable) this.columns.set(field.column, field.id);
      }
    }
    return Object.freeze(view);
  }

  private openResource(view: object, fields: readonly FieldPlan[]): void {
    const targets = new Int32Array(fields.filter(({ valueType }) => valueType === "entity").length);
    this.carriers.unshift((stream) => {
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
