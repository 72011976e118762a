import { lowestBit } from "../../algorithms/bits.js";
import type { Stack } from "../../algorithms/stack.js";
import { refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import type { ChangeLock } from "../../base/lock.js";
import type { Allocator } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import { MAX_ENTITY, NONE, type Entity, type Handle } from "./entity.js";
import { NumberPool } from "./number-pool.js";

// An entity's state is a set of these flags. A number that is not in use has none.
export const ALIVE = 1;
/** It is still being spawned. Containers may have linked it, but no observer has heard of it. */
export const SPAWNING = 2;
/** It is being destroyed. */
export const DYING = 4;
/** It would be destroyed by the call that is now being checked for vetoes. */
export const DOOMED = 8;
/** A handle to it has been made. */
const HAS_HANDLE = 16;
/**
 * The `init` of `spawnMany` has run on it, so its components must be disposed of if the spawn
 * fails.
 */
export const INITIALISED = 32;

/** A handle is `generation * HANDLE_BASE + entity`. Generations wrap round after `GENERATIONS`. */
const HANDLE_BASE = 2 ** 24;
export const GENERATIONS = 2 ** 29 - 1;

/**
 * The lowest parts of a world, which every other part may use. Each folder declares such a context
 * for what it needs. The object behind them all is the world's `Core`.
 */
export interface EntityContext {
  readonly capacity: number;
  readonly memory: Allocator;
  readonly entities: Entities;
  readonly stack: Stack;
  readonly lock: ChangeLock;
}

/** Hands out entity numbers, lowest first, and keeps the state and generation of each. */
export class Entities extends NumberPool {
  readonly states: Uint8Array;
  /** One less than each number's generation, so that zeroed memory means generation 1. */
  readonly generations: Int32Array;

  constructor(capacity: number) {
    super(capacity);
    this.states = new Uint8Array(capacity + 1);
    this.generations = new Int32Array(capacity + 1);
  }

  /** Whether `value`, which may be anything, is a living entity. */
  isAlive(value: Entity): boolean {
    return this.isInRange(value) && (this.states[value] & ALIVE) !== 0;
  }

  /** Whether `value`, which may be anything, is a living entity that is not being destroyed. */
  isDestroyable(value: Entity): boolean {
    return this.isInRange(value) && (this.states[value] & (ALIVE | DYING)) === ALIVE;
  }

  is(entity: Entity, flag: number): boolean {
    return (this.states[entity] & flag) !== 0;
  }

  /**
   * Whether `value` is safe to use as an index, for calls that answer "no" for a dead entity.
   * Throws if it could not be an entity of any world.
   */
  accepts(value: Entity, subject: string): boolean {
    return this.isInRange(value) || this.checkShape(value, subject);
  }

  checkAlive(value: Entity, subject: string): void {
    // This repeats `isAlive`, because V8 would make a boolean of that call's result and then test
    // it.
    if (
      typeof value !== "number" ||
      (value | 0) !== value ||
      value >>> 0 > this.capacity ||
      (this.states[value] & ALIVE) === 0
    ) {
      this.refuseDead(value, subject);
    }
  }

  checkRoom(count: number): void {
    const { capacity, room } = this;
    if (count <= room) return;
    const waiting = this.describeHeld();
    fail(
      "WORLD_FULL",
      `Cannot spawn ${count}: the world has room for ${room} of ${capacity} entities${waiting}. ` +
        `Destroy some, or create it with a larger capacity.`,
    );
  }

  /** Takes the lowest free number for a spawn. It counts as dead until it is flagged `ALIVE`. */
  reserve(): Entity {
    this.concurrentReaders?.admit(this.peekNumber());
    return this.takeAs(SPAWNING);
  }

  /** Takes the lowest free number, and gives it `state`. There must be no concurrent readers. */
  takeAs(state: number): Entity {
    const entity = this.takeNumber();
    if (entity === NONE) this.checkRoom(1);
    this.states[entity] = state;
    return entity;
  }

  /**
   * Takes the lowest free number, which is `start`, and those that follow it without a gap, below
   * `limit`. Returns where they end. There must be room, and no concurrent readers.
   */
  takeRun(start: Entity, limit: Entity): Entity {
    const end = this.takeRunOfNumbers(start, limit);
    this.states.fill(ALIVE, start, end);
    return end;
  }

  /** Ends an entity's life. Its number is free at once, or when the holds end. */
  retire(entity: Entity): void {
    this.expireHandles(entity);
    this.states[entity] = 0;
    this.retireNumber(entity);
  }

  retireRun(start: Entity, end: Entity): void {
    for (let e = start; e < end; e++) this.expireHandles(e);
    this.states.fill(0, start, end);
    this.retireNumbers(start, end);
  }

  /** Retires every entity. `living` is the bitset of them all, and there must be no holds. */
  retireAll(living: Int32Array): void {
    const { states, highest } = this;
    for (let e = 1; e <= highest; e++) if (states[e] !== 0) this.expireHandles(e);
    states.fill(0, 0, highest + 1);
    this.returnNumbers(living);
  }

  /** Makes the numbers of a bitset alive, in an empty world. `last` is the highest of them. */
  takeAll(living: Int32Array, last: Entity): void {
    const { states } = this;
    this.reach(last);
    this.takeNumbers(living);
    states.fill(ALIVE, 0, last + 1);
    for (let base = 0; base <= last; base += 32) {
      for (let dead = ~living[base >>> 5]; dead !== 0; dead &= dead - 1) {
        states[base + lowestBit(dead)] = 0;
      }
    }
  }

  /** Undoes `reserve`. The generation advances only if a handle was made meanwhile. */
  giveBack(entity: Entity): void {
    if (this.is(entity, HAS_HANDLE)) this.expireHandles(entity);
    this.states[entity] = 0;
    this.returnNumber(entity);
  }

  handle(entity: Entity): Handle {
    return (this.generationOf(entity) * HANDLE_BASE + entity) as Handle;
  }

  /**
   * The generation for a new handle. Unlike a handle it is a small integer, which V8 never boxes.
   */
  generationOf(entity: Entity): number {
    this.states[entity] |= HAS_HANDLE;
    return this.generations[entity] + 1;
  }

  resolve(handle: number): Entity {
    if (handle === NONE) return NONE;
    if (!Number.isSafeInteger(handle) || handle < HANDLE_BASE) {
      refuse("The argument of resolve", "a handle from world.handle(entity)", handle);
    }
    const entity = handle & MAX_ENTITY;
    return this.resolveHalves(entity, (handle - entity) / HANDLE_BASE);
  }

  /** `resolve`, for a handle that is kept as its number and its generation. */
  resolveHalves(entity: Entity, generation: number): Entity {
    return this.isAlive(entity) && this.generations[entity] + 1 === generation ? entity : NONE;
  }

  override transferState(stream: StateStream): void {
    super.transferState(stream);
    stream.array(this.states, stream.rows);
    stream.array(this.generations, stream.rows);
  }

  check(): void {
    this.checkNumbers("The world", (e) => this.isAlive(e));
  }

  private isInRange(value: Entity): boolean {
    return typeof value === "number" && (value | 0) === value && value >>> 0 <= this.capacity;
  }

  private expireHandles(entity: Entity): void {
    const { generations } = this;
    const next = generations[entity] + 1;
    generations[entity] = next === GENERATIONS ? 0 : next;
  }

  private checkShape(value: Entity, subject: string): false {
    if (Number.isInteger(value) && value <= MAX_ENTITY) return false;
    const hint = Number.isInteger(value)
      ? "If it is a handle, pass world.resolve(handle)."
      : "An entity is a whole number from world.spawn().";
    fail("INVALID_ENTITY", `${subject}: ${describe(value)} is not an entity. ${hint}`);
  }

  private refuseDead(value: Entity, subject: string): never {
    this.checkShape(value, subject);
    const remedy =
      value === NONE
        ? "It is NONE, which a look-up returns when it finds nothing. Compare with NONE first."
        : "Test it with world.isAlive, or keep a handle.";
    fail("DEAD_ENTITY", `${subject}: entity ${value} is not alive. ${remedy}`);
  }
}
