import { COLD_STRIDE, HashTable, HOT_STRIDE, MAX_BUCKETS } from "../../algorithms/hash-table.js";
import { checkCount, checkFunction, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { NONE, type Entity, type Visitor } from "../../world/entities/entity.js";
import { WalkIterator, type Walks, type WalkSource } from "../../world/queries/walks.js";
import type { World } from "../../world/world.js";
import type { ContainerInternals } from "../common/container-internals.js";
import { containerInternalsOf, type ContainerSetup } from "../common/container.js";
import { CursorView, LinkCursor, type Cursor } from "../common/cursor.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import { checkKeyGiven, createKeys, readUnique } from "../keys/keys.js";
import { LookupContainer, type LookupOptions } from "../keys/lookup-container.js";
import type { HashMatcher, LookupKey } from "../keys/lookup-structure.js";
import { HashStructure } from "./hash-structure.js";
import { Hasher, type Matcher } from "./hasher.js";

/** The options of a `HashSet`. */
export interface HashSetOptions<Key = number> extends LookupOptions<Key> {
  /** Returns any number that is the same for equal keys. It need not be well distributed. */
  readonly hash?: ((key: Key) => number) | undefined;
  /**
   * Whether two keys are equal. It needs a `hash` that agrees with it. By default, numbers and
   * strings are compared with `===`, and arrays part by part.
   */
  readonly equals?: ((a: Key, b: Key) => boolean) | undefined;
}

/**
 * Finds members by key in expected O(1), however many share a key. It grows by at most one bucket
 * for each insertion. A walk of the whole set is in the order of entity numbers. Within a bucket,
 * equal keys are adjacent, in the order of insertion.
 */
export class HashSet<Key = number> extends LookupContainer<Key, "hashed"> {
  readonly #internals = containerInternalsOf<HashStructure>(this);

  /** Adds a hash set to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<HashSetOptions<Key>, Key>);
  constructor(world: World, tag: string, options: HashSetOptions<Key>);
  constructor(world: World, tag: string, options: HashSetOptions<Key>) {
    super(world, tag, options, {
      name: "HashSet",
      options: ["key", "reads", "unique", "hash", "equals"],
      build: (setup) => buildStructure(setup, options),
    });
  }

  /** How many buckets it has: at least one, and at least `size`. O(1). */
  get bucketCount(): number {
    return this.#internals.structure.table.bucketCount;
  }

  /**
   * Links an entity, unless it is a member already. Returns it or, in a unique set, the member that
   * holds its key. Expected O(1).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  override insert(entity: Entity): Entity {
    const internals = this.#internals;
    if (!internals.fastPath.canInsert(entity)) return internals.insert(entity);
    return internals.structure.linkIfFree(entity) || internals.fastPath.finishInsert(entity);
  }

  /** Unlinks a member, with no search. Returns false for any other entity. O(1). */
  override erase(entity: Entity): boolean {
    const internals = this.#internals;
    if (!internals.fastPath.canErase(entity)) return internals.erase(entity);
    internals.structure.unlink(entity);
    return internals.fastPath.finishErase(entity);
  }

  // Overriding `find` too lets V8 see one class of structure in it, and inline the search.

  /** The first member with this key, or `NONE`. Expected O(1). */
  override find(key: LookupKey<Key>): Entity;
  override find<Probe>(probe: Probe, matcher: HashMatcher<Probe, Key>): Entity;
  override find(probe: unknown, matcher?: unknown): Entity {
    return this.#internals.structure.find(probe, matcher);
  }

  /**
   * The hash of a key. A matcher's `hash` must return this for a probe that matches the key.
   * O(length of the key).
   */
  hash(key: LookupKey<Key>): number {
    return this.#internals.structure.hasher.hashProbe(key, undefined);
  }

  /**
   * The stored hash of a member's key. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  hashOf(entity: Entity): number {
    this.#internals.checkMember(entity);
    return this.#internals.structure.hashOf(entity);
  }

  /** The bucket that a key belongs in, until `bucketCount` changes. O(length of the key). */
  bucketOf(key: LookupKey<Key>): number {
    const { table, hasher } = this.#internals.structure;
    return table.bucketOf(hasher.spread(this.hash(key)));
  }

  /** How many members a bucket has. It takes one step for each. */
  bucketSize(bucket: number): number {
    const { table } = this.#internals.structure;
    let size = 0;
    for (let e = this.firstInBucket(bucket); e !== NONE; e = table.next(e)) size++;
    return size;
  }

  /** The first member of a bucket, or `NONE`. O(1). */
  firstInBucket(bucket: number): Entity {
    const { structure, label } = this.#internals;
    if (!Number.isInteger(bucket) || bucket < 0 || bucket >= this.bucketCount) {
      refuse(`A bucket of ${label}`, `a whole number from 0 to ${this.bucketCount - 1}`, bucket);
    }
    return structure.table.first(bucket);
  }

  /**
   * A safe walk over the members that a bucket has at the start, even if the set grows and they
   * change bucket. It takes one step for each.
   */
  eachInBucket(bucket: number, visit: Visitor): void;
  eachInBucket<Arg>(bucket: number, visit: Visitor<Arg>, arg: Arg): void;
  eachInBucket<Arg>(bucket: number, visit: Visitor<Arg>, arg?: Arg): void {
    checkFunction("The callback of a walk", visit);
    const { structure, core } = this.#internals;
    const base = core.stack.top;
    for (let e = this.firstInBucket(bucket); e !== NONE; e = structure.table.next(e)) {
      core.stack.push(e);
    }
    this.#internals.visitStacked(base, visit, arg as Arg);
  }

  /**
   * A cursor at a member, which stays within the bucket that its entity is in. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  bucketIteratorTo(entity: Entity): Cursor {
    this.#internals.checkMember(entity);
    return new CursorView(new BucketCursor(this.#internals, entity, NONE));
  }

  /**
   * Gives the set `count` buckets, but at least one, and at least `size`. It hashes no key, and
   * tickets stay valid. O(buckets gained or lost).
   */
  rehash(count: number): void {
    const { structure, core, label } = this.#internals;
    core.lock.check();
    checkCount("The count of rehash", count);
    if (count > MAX_BUCKETS) refuse(`The buckets of ${label}`, `at most ${MAX_BUCKETS}`, count);
    structure.table.resize(Math.max(count, this.size, 1));
  }
}

/** Checks the options of a `HashSet`, and makes its structure. */
function buildStructure<Key>(setup: ContainerSetup, options: HashSetOptions<Key>): HashStructure {
  const { label, hook } = setup;
  const { hash, equals } = options as Partial<Matcher>;
  checkKeyGiven(setup, options);
  if (hash !== undefined) checkFunction(`The hash option of ${label}`, hash);
  if (equals !== undefined) checkFunction(`The equals option of ${label}`, equals);
  if (equals !== undefined && hash === undefined) {
    fail("INVALID_ARGUMENT", `${label} has equals but no hash. Give it a hash that agrees.`);
  }
  const keys = createKeys(setup, options, equals !== undefined);
  const table = new HashTable(hook.linkArray(HOT_STRIDE), hook.linkArray(COLD_STRIDE));
  const hasher = new Hasher(keys, hash, equals);
  return new HashStructure(setup, table, hasher, readUnique(setup, options));
}

/** A cursor that moves within one bucket: whichever its entity is in at the time. */
class BucketCursor extends LinkCursor {
  declare protected readonly internals: ContainerInternals<HashStructure>;
  /** The hash of the entity that the cursor last left. Past an end, this identifies the bucket. */
  private hash = 0;

  override erase(): Entity {
    this.rememberHash(this.entity);
    return super.erase();
  }

  /** Copies the rest of the bucket first, since the bucket may be split during the walk. */
  override [Symbol.iterator](): IterableIterator<Entity> {
    const { internals, walks } = this;
    const rest: Entity[] = [];
    for (let e = this.entity; e !== NONE; e = internals.structure.table.next(e)) rest.push(e);
    let at = 0;
    const source: WalkSource = {
      core: walks.core,
      open: () => walks.open(NONE),
      close: (walk) => walks.close(walk),
      advance(walk) {
        while (at < rest.length && !internals.hasStayed(walk, rest[at])) at++;
        return rest[at++] ?? NONE;
      },
    };
    return new WalkIterator(source, NONE);
  }

  protected override get walks(): Walks {
    return this.internals.searchWalks;
  }

  protected override after(entity: Entity): Entity {
    const { table } = this.internals.structure;
    this.rememberHash(entity);
    return entity === NONE ? table.first(table.bucketOf(this.hash)) : table.next(entity);
  }

  protected override before(entity: Entity): Entity {
    const { table } = this.internals.structure;
    this.rememberHash(entity);
    return entity === NONE ? table.last(table.bucketOf(this.hash)) : table.prev(entity);
  }

  private rememberHash(entity: Entity): void {
    if (entity !== NONE) this.hash = this.internals.structure.table.hashOf(entity);
  }
}
