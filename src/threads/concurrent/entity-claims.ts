/**
 * What all threads know about the entities of one set: a state and a key for each entity number.
 *
 * A thread claims an entity while it inserts it, and only a living entity can be claimed. So once a
 * dead entity has no claim, its key says where it is in the set, and once its state is 0 no thread
 * can see it.
 */
import { fail } from "../../base/errors.js";
import type { SharedBuffers } from "../description.js";
import { pause } from "../sleep.js";
import { INSERTED, type ConcurrentStructure } from "./structure.js";

/** A state is these two flags, plus `NODE` for each node that has yet to be disposed of. */
const [LIVING, CLAIMED, NODE] = [1, 2, 4];

export class EntityClaims {
  /** For each entity, how many pins and running disposers this thread has on it. */
  readonly holds: Int32Array;
  private readonly states: Int32Array;
  private readonly keys: Float64Array;

  constructor(
    buffers: SharedBuffers,
    private readonly limit: number,
    private readonly timeout: number,
  ) {
    this.holds = new Int32Array(limit + 1);
    this.states = buffers.words(limit + 1);
    this.keys = new Float64Array(buffers.words(2 * (limit + 1)).buffer);
  }

  /**
   * Inserts as `structure.insert` does, but refuses an entity that is dead, or is under another
   * key.
   */
  insert(structure: ConcurrentStructure, key: number, entity: number, replace: boolean): number {
    const { keys } = this;
    const { pool } = structure;
    const hasNodes = this.claim(entity) >= NODE;
    let hasEntered = false;
    try {
      const existing = hasNodes && keys[entity] !== key ? structure.find(keys[entity]) : 0;
      if (existing !== 0 && pool.element(existing) === entity) {
        const where = `under key ${keys[entity]}`;
        fail("ALREADY_LINKED", `Entity ${entity} is in this set ${where}. Erase it first.`);
      }
      keys[entity] = key;
      const node = structure.insert(key, entity, replace);
      hasEntered = node === INSERTED || (replace && node > 0 && pool.element(node) !== entity);
      return node;
    } finally {
      Atomics.sub(this.states, entity, hasEntered ? CLAIMED : CLAIMED + NODE);
    }
  }

  /** Wraps the user's disposer, so that the entity's state counts one node fewer afterwards. */
  disposer(dispose?: (entity: number) => void): (entity: number) => void {
    return (entity) => {
      this.holds[entity]++;
      try {
        dispose?.(entity);
      } finally {
        this.holds[entity]--;
        Atomics.sub(this.states, entity, NODE);
      }
    };
  }

  /** Allows a living entity to be inserted. */
  open(entity: number): void {
    Atomics.or(this.states, entity, LIVING);
  }

  /** Refuses further insertions of the entity. Returns whether any thread may still see it. */
  close(entity: number): boolean {
    return Atomics.and(this.states, entity, ~LIVING) > LIVING;
  }

  /**
   * Waits for an insertion that is under way. Returns false if it has not ended within `timeout`.
   */
  waitUntilUnclaimed(entity: number, timeout = this.timeout): boolean {
    for (let deadline = 0; ;) {
      const state = Atomics.load(this.states, entity);
      if ((state & CLAIMED) === 0) return true;
      deadline ||= Date.now() + timeout;
      if (Date.now() >= deadline) return false;
      pause(this.states, entity, state);
    }
  }

  /** The last key of an entity that is closed and unclaimed. */
  keyOf(entity: number): number {
    return this.keys[entity];
  }

  /**
   * Claims a living entity, and counts its new node in advance. Returns the state as it was before.
   */
  private claim(entity: number): number {
    const { states } = this;
    for (;;) {
      const state = entity <= this.limit ? Atomics.load(states, entity) : 0;
      if ((state & LIVING) === 0) {
        fail("DEAD_ENTITY", `Cannot insert entity ${entity}: it is not alive.`);
      }
      if ((state & CLAIMED) === 0) {
        const claimed = state + CLAIMED + NODE;
        if (Atomics.compareExchange(states, entity, state, claimed) === state) return state;
      } else if (!this.waitUntilUnclaimed(entity)) {
        fail(
          "LOCK_TIMEOUT",
          `Another thread stalled while inserting entity ${entity}. Raise \`timeout\`.`,
        );
      }
    }
  }
}
