import { RANK_STRIDE, sortLowest } from "../links/ranks.js";
import { bestBetween, bestUnder, collectUpTo, findBest, rerank } from "../links/treap.js";
import { linkInTreap, unlinkFromTreap, weightOf } from "../links/treap.js";
import { childOf, LEFT, neighbour, outermost, parentOf, RIGHT } from "../links/tree.js";
import { NONE, type Entity } from "../world/entity.js";
import { broken, describe, fail } from "../world/errors.js";
import type { Membership } from "../world/membership.js";
import type { Walks } from "../world/walks.js";
import type { KeySource } from "./key-source.js";
import { keySlot, PROBE, stagedSlot, type Keys } from "./keys.js";
import type { KeyedStructure } from "./structure.js";

/** In `sync`, the former successor of a member whose key has not changed. */
const UNMOVED = -1;

/** A treap's links, with its keys and priorities. */
export class TreapStructure implements KeyedStructure {
  /** The ticket of the next priority to be set. Tickets break ties, first come first served. */
  nextTicket = 0;
  readonly holderOfKey: ((entity: Entity) => Entity) | undefined;
  /** Each member's priority and ticket. */
  private readonly ranks: Float64Array;
  /** Each entity's staged priority; in slot 0, the limit of a drain. */
  private readonly staged: Float64Array;
  private root = NONE;
  /** The member that the prepared entity goes before, or `UNMOVED`. */
  private at = NONE;

  constructor(
    private readonly membership: Membership,
    private readonly nodes: Int32Array,
    readonly keys: Keys,
    private readonly priorities: KeySource,
    private readonly isUnique: boolean,
  ) {
    this.ranks = new Float64Array((membership.core.capacity + 1) * RANK_STRIDE);
    this.staged = new Float64Array(membership.core.capacity + 1);
    if (!isUnique) return;
    this.holderOfKey = (entity) => {
      keys.stage(entity);
      return this.rivalOfKey(stagedSlot(entity));
    };
  }

  first(): Entity {
    return outermost(this.nodes, this.root, LEFT);
  }

  last(): Entity {
    return outermost(this.nodes, this.root, RIGHT);
  }

  next(entity: Entity): Entity {
    return neighbour(this.nodes, entity, RIGHT);
  }

  prev(entity: Entity): Entity {
    return neighbour(this.nodes, entity, LEFT);
  }

  top(): Entity {
    return bestUnder(this.nodes, this.root);
  }

  ticketOf(entity: Entity): number {
    return this.ranks[2 * entity + 1];
  }

  /** The first member whose key is above the one in `slot` or, if `orEqual`, not below it. */
  bound(slot: number, orEqual: boolean): Entity {
    const { keys, nodes } = this;
    const threshold = orEqual ? 1 : 0;
    let bound = NONE;
    for (let node = this.root; node !== NONE;) {
      const isLeft = keys.compare(slot, keySlot(node)) < threshold;
      if (isLeft) bound = node;
      node = childOf(nodes, node, isLeft ? LEFT : RIGHT);
    }
    return bound;
  }

  find(slot: number): Entity {
    const bound = this.bound(slot, true);
    return bound !== NONE && this.keys.compare(slot, keySlot(bound)) === 0 ? bound : NONE;
  }

  topInRange(low: unknown, high: unknown): Entity {
    const { keys } = this;
    keys.probe(low);
    const first = this.bound(PROBE, true);
    keys.probe(high);
    if (first === NONE || keys.compare(PROBE, keySlot(first)) < 0) return NONE;
    const end = this.bound(PROBE, false);
    return bestBetween(this.nodes, this.ranks, first, end === NONE ? this.last() : this.prev(end));
  }

  /** Pushes the members whose priority is at most `limit` on the world's stack, in order. */
  pushDue(limit: number): void {
    const { nodes, ranks, staged } = this;
    const { stack } = this.membership.core;
    this.priorities.probeNumber(limit, staged, 0);
    const base = stack.top;
    const items = stack.reserve(this.membership.size);
    stack.top = collectUpTo(nodes, ranks, this.root, staged, items, base);
    sortLowest(ranks, items, base, stack.top, stack.top - base);
  }

  prepare(entity: Entity): void {
    this.stage(entity);
    this.at = this.placeFor(entity);
  }

  link(entity: Entity): void {
    this.takePriority(entity);
    this.attach(entity, this.at);
  }

  unlink(entity: Entity): void {
    this.detach(entity);
    this.keys.release(entity);
  }

  prepareUpdate(entity: Entity): void {
    this.stage(entity);
    const at = this.isKeyNew(entity) ? this.placeFor(entity) : UNMOVED;
    this.at = at === entity ? this.next(entity) : at;
  }

  commitUpdate(entity: Entity, walks: Walks): void {
    if (this.at !== UNMOVED) {
      walks.leaving(entity);
      this.detach(entity);
      this.attach(entity, this.at);
      walks.arrived(entity);
    }
    this.commitPriority(entity);
  }

  sync(walks: Walks): void {
    const { stack } = this.membership.core;
    const base = stack.top;
    try {
      // Pairs of a member that has changed and, if it moves, its successor before the move.
      for (let e = this.first(); e !== NONE; e = this.next(e)) {
        this.stage(e);
        const isMoving = this.isKeyNew(e);
        if (!isMoving && !this.isPriorityNew(e)) continue;
        stack.push(e);
        stack.push(isMoving ? this.next(e) : UNMOVED);
      }
      const { items, top } = stack;
      this.moveAll(items, base, top);
      for (let i = base; i < top; i += 2) {
        this.commitPriority(items[i]);
        if (items[i + 1] === UNMOVED) continue;
        walks.redirect(items[i], items[i + 1]);
        walks.arrived(items[i]);
      }
    } finally {
      stack.top = base;
    }
  }

  check(): void {
    const { keys, nodes, ranks } = this;
    const { label } = this.membership;
    for (let prev = NONE, e = this.first(); e !== NONE; prev = e, e = this.next(e)) {
      const parent = parentOf(nodes, e);
      const isHung = childOf(nodes, parent, LEFT) === e || childOf(nodes, parent, RIGHT) === e;
      if (e === this.root ? parent !== NONE : !isHung || weightOf(parent) < weightOf(e)) {
        broken(label, `entity ${e} hangs in the wrong place`);
      }
      if (bestUnder(nodes, e) !== findBest(nodes, ranks, e)) {
        broken(label, `entity ${e} has lost track of the top priority below it`);
      }
      const highestOrder = this.mayRepeat(keySlot(e)) ? 0 : -1;
      if (prev !== NONE && keys.compare(keySlot(prev), keySlot(e)) > highestOrder) {
        broken(label, `the keys of entities ${prev} and ${e} are out of order`);
      }
    }
  }

  private stage(entity: Entity): void {
    this.priorities.readNumber(entity, this.staged, entity);
    this.keys.stage(entity);
  }

  private isKeyNew(entity: Entity): boolean {
    return this.keys.compare(stagedSlot(entity), keySlot(entity)) !== 0;
  }

  private isPriorityNew(entity: Entity): boolean {
    return this.staged[entity] !== this.ranks[2 * entity];
  }

  private mayRepeat(slot: number): boolean {
    return !this.isUnique || this.keys.isBlank(slot);
  }

  private rivalOfKey(slot: number): Entity {
    return this.mayRepeat(slot) ? NONE : this.find(slot);
  }

  /** The member that an entity's staged key goes before: after any that are equal. */
  private placeFor(entity: Entity): Entity {
    const slot = stagedSlot(entity);
    const holder = this.rivalOfKey(slot);
    if (holder !== NONE) {
      fail(
        "DUPLICATE_KEY",
        `${this.membership.label} is unique: entity ${entity} cannot have the key ` +
          `${describe(this.keys.at(slot))}, which entity ${holder} holds. Change one of the keys.`,
      );
    }
    return this.bound(slot, false);
  }

  private takePriority(entity: Entity): void {
    this.ranks[2 * entity] = this.staged[entity];
    this.ranks[2 * entity + 1] = this.nextTicket++;
  }

  private commitPriority(entity: Entity): void {
    if (!this.isPriorityNew(entity)) return;
    this.takePriority(entity);
    rerank(this.nodes, this.ranks, entity);
  }

  /** Links an entity before `at`, under its staged key. */
  private attach(entity: Entity, at: Entity): void {
    this.keys.swap(entity);
    this.root = linkInTreap(this.nodes, this.ranks, this.root, at, entity);
  }

  private detach(entity: Entity): void {
    this.root = unlinkFromTreap(this.nodes, this.ranks, this.root, entity);
  }

  /** Moves the members that `sync` listed. All leave first, so that two can exchange keys. */
  private moveAll(pairs: Int32Array, start: number, end: number): void {
    for (let i = start; i < end; i += 2) if (pairs[i + 1] !== UNMOVED) this.detach(pairs[i]);
    let done = start;
    try {
      for (; done < end; done += 2) {
        if (pairs[done + 1] !== UNMOVED) this.attach(pairs[done], this.placeFor(pairs[done]));
      }
    } catch (error) {
      // Put each back before its old successor, last first, which needs no comparison.
      for (let i = start; i < end; i += 2) {
        if (pairs[i + 1] === UNMOVED) continue;
        if (i < done) this.detach(pairs[i]);
        else this.keys.swap(pairs[i]);
      }
      for (let i = end - 2; i >= start; i -= 2) {
        if (pairs[i + 1] !== UNMOVED) this.attach(pairs[i], pairs[i + 1]);
      }
      throw error;
    }
  }
}
