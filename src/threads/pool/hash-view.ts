import type { SpatialContainer } from "../../containers/spatial/spatial-container.js";
import { SpatialHash } from "../../containers/spatial/spatial-hash.js";
import { fail } from "../../base/errors.js";
import type { BindingView } from "./types.js";

type Name = Exclude<keyof BindingView<SpatialHash>, "size">;
/** A hash of either kind, which checks its own arguments. */
type Searchable = Record<Name, (...args: unknown[]) => unknown> & { readonly size: number };

const refuseEarly = (): never =>
  fail(
    "INVALID_ARGUMENT",
    "A spatial hash cannot be read while the kernels are being defined. Read it inside a kernel.",
  );

/** Lets `view` read `hash` from now on. */
export let openView: (view: HashView, hash: SpatialContainer) => void;

/**
 * What kernels see of a hash or of its twin: only the calls that the two answer alike. They are
 * written out, so that V8 can inline each, and a kernel's coordinates are not boxed.
 */
export class HashView implements Searchable {
  /** Until it is opened, the world may be changing under a worker. */
  #hash = new Proxy({}, { get: refuseEarly }) as Searchable;

  static {
    openView = (view, hash) => {
      view.#hash = hash as unknown as Searchable;
    };
  }

  constructor() {
    refuseTheRest();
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

function refuseCall(name: string): never {
  fail(
    "INVALID_ARGUMENT",
    `A kernel cannot call ${name} on a spatial hash, and may not change the world. ` +
      `Use has, size or a search from a place, such as eachInRadius or eachPairInBox.`,
  );
}

/** Gives views an error in place of each method of a hash that they do not have yet. */
function refuseTheRest(): void {
  const { prototype } = HashView;
  let kind: object = SpatialHash.prototype;
  for (; kind !== Object.prototype; kind = Object.getPrototypeOf(kind) as object) {
    for (const name of Object.getOwnPropertyNames(kind)) {
      if (name in prototype) continue;
      Object.defineProperty(prototype, name, { value: () => refuseCall(name) });
    }
  }
}
