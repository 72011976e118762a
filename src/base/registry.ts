import type { ObjectOptions } from "./plain-data.js";
import type { StateHolder } from "./state-stream.js";

/** Something that a save knows by name. The codec for its `kind` understands `inner`. */
export interface Definition {
  readonly kind: string;
  readonly name: string;
  readonly inner: object;
}

/** A field that holds the user's objects, of which a snapshot must make copies. */
export interface ObjectColumn {
  readonly label: string;
  readonly column: unknown[];
  readonly options: ObjectOptions<unknown>;
}

/** All that a world must know about a new component, container, resource or the like. */
export interface Registration {
  /** The name that it takes. Check it with `checkName` before building anything. */
  readonly name: string;
  /** What snapshots record and restore. */
  readonly state?: StateHolder | undefined;
  /** Which codec saves it, and the object that this codec is given. */
  readonly saved?: Omit<Definition, "name">;
  readonly objectColumns?: readonly ObjectColumn[];
  /** Whether saves leave it out, and snapshots do not copy its objects. */
  readonly isTransient?: boolean;
  /** Verifies its invariants, for `world.check()`. */
  readonly check?: () => void;
}

/**
 * Everything that has been defined in a world. The lists are in order of definition, and only grow.
 */
export class Registry {
  readonly names = new Set<string>();
  readonly holders: readonly StateHolder[];
  readonly definitions: readonly Definition[] = [];
  readonly objectColumns: readonly ObjectColumn[] = [];
  readonly checks: readonly (() => void)[] = [];

  /** `world` holds the state that every world has, and is always the first holder. */
  constructor(world: StateHolder) {
    this.holders = [world];
  }

  /** Call this last when defining something, so that a definition that throws is not listed. */
  add({ name, state, saved, objectColumns = [], isTransient, check }: Registration): void {
    this.names.add(name);
    if (state !== undefined) append(this.holders, state);
    if (check !== undefined) append(this.checks, check);
    if (isTransient === true) return;
    if (saved !== undefined) append(this.definitions, { ...saved, name });
    append(this.objectColumns, ...objectColumns);
  }
}

/** The lists are read-only in their types, so that `add` is the only way into them. */
function append<Item>(list: readonly Item[], ...items: Item[]): void {
  (list as Item[]).push(...items);
}
