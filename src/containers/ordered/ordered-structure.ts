import { broken, fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerSetup } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import type { HealthReport, Uniqueness } from "../common/structure.js";
import { HIGH_PROBE, keySlot, PROBE, stagedSlot, type Keys } from "../keys/keys.js";
import { describeKey, refuseDuplicate, type LookupStructure } from "../keys/lookup-structure.js";
import type { TicketInternals } from "../keys/ticket.js";
import type { KeyOrder } from "./key-order.js";
import { syncOrdered } from "./ordered-sync.js";
import type { SortedLinks } from "./sorted-links.js";

// The `place` that `prepare` takes is `NONE` to search for the position, a negative number from
// `placeBefore`, or a positive one from `hintBefore`. In both, `at` may be `NONE` for the end.

/** The position just before `at`. The key must fit there, anywhere among keys that equal it. */
export const placeBefore = (at: Entity): number => ~at;
/** A guess that a search would end just before or just after `at`. A wrong one costs the search. */
export const hintBefore = (at: Entity): number => at + 1;

/** The value of `at` after preparing an update of a member whose key has not changed. */
const UNMOVED = -1;

/**
 * The structure of all six ordered containers, which differ only in the tree of their `links`. It
 * decides where each key goes, and refuses wrong places and duplicate keys.
 */
export class OrderedStructure implements LookupStructure, Uniqueness {
  readonly savedAs = "ordered";
  readonly keys: Keys;
  readonly order: KeyOrder;
  readonly uniqueness: Uniqueness | undefined;
  version = 0;
  hint = NONE;
  /** The member after the range that `findRange` last found, or `NONE` for the end. */
  rangeEnd = NONE;
  /** Whether a look-up may reshape a splay tree. It is false during a `peek`. */
  maySplay = true;
  /** Whether a place that the user gives is verified. It is false in the unchecked mode. */
  private readonly isChecked: boolean;
  private readonly membership: ContainerMembership;
  /** The member that the prepared entity goes before, `NONE` for the end, or `UNMOVED`. */
  private at = NONE;

  constructor(
    { membership, isChecked }: ContainerSetup,
    readonly links: SortedLinks,
    private readonly isUnique: boolean,
  ) {
    this.membership = membership;
    this.isChecked = isChecked;
    this.order = links.order;
    this.keys = links.order.keys;
    this.uniqueness = isUnique ? this : undefined;
  }

  first(): Entity {
    return this.links.head;
  }

  last(): Entity {
    return this.links.tail;
  }

  next(entity: Entity): Entity {
    return this.links.next(entity);
  }

  prev(entity: Entity): Entity {
    return this.links.prev(entity);
  }

  /** The lower bound of a probe if `orEqual`, and otherwise its upper bound. */
  bound(probe: unknown, matcher: unknown, orEqual: boolean): Entity {
    return this.lookUp(this.order.probe(PROBE, probe, matcher), orEqual);
  }

  find(probe: unknown, matcher: unknown): Entity {
    const slot = this.order.probe(PROBE, probe, matcher);
    const bound = this.lookUp(slot, true);
    return this.matches(slot, bound) ? bound : NONE;
  }

  pushMatches(probe: unknown, matcher: unknown): void {
    const { stack } = this.membership.core;
    const first = this.findRange(probe, probe, matcher);
    for (let e = first; e !== this.rangeEnd && e !== NONE; e = this.next(e)) stack.push(e);
  }

  /** The first member with a key from `low` to `high` inclusive, or `NONE`. It sets `rangeEnd`. */
  findRange(low: unknown, high: unknown, matcher: unknown): Entity {
    const { order } = this;
    const highSlot = order.probe(HIGH_PROBE, high, matcher);
    const first = this.lookUp(order.probe(PROBE, low, matcher), true);
    const isEmpty = first === NONE || order.compare(highSlot, keySlot(first)) < 0;
    this.rangeEnd = isEmpty ? NONE : this.lookUp(highSlot, false);
    return isEmpty ? NONE : first;
  }

  locate(probe: unknown, matcher: unknown, ticket: TicketInternals): void {
    const slot = this.order.probe(PROBE, probe, matcher);
    const bound = this.lookUp(slot, true);
    const isHeld = this.matches(slot, bound);
    ticket.place = placeBefore(isHeld ? this.lookUp(slot, false) : bound);
    ticket.holder = isHeld ? bound : NONE;
  }

  isAt(entity: Entity, place: number): boolean {
    return placeBefore(this.next(entity)) === place;
  }

  isSameKey(a: number, b: number): boolean {
    return this.order.compare(a, b) === 0;
  }

  holderOfKey(entity: Entity, hint: number): Entity {
    this.keys.stage(entity);
    const at = this.search(entity, hint);
    this.hint = hintBefore(at);
    // A search ends after any equal key, so only the member before `at` can hold it.
    const prev = this.prevExcept(at, entity);
    if (prev === NONE || !this.isDuplicate(stagedSlot(entity), keySlot(prev))) return NONE;
    this.splay(prev);
    return prev;
  }

  prepare(entity: Entity, place: number): void {
    this.stage(entity);
    if (place === NONE && !this.isUnique) {
      // The usual case needs nothing of `findPlace` but the search itself.
      this.at = this.skipSelf(this.links.bound(stagedSlot(entity), false), entity);
    } else {
      this.at = place < 0 ? this.verifyPlace(entity, ~place) : this.findPlace(entity, place);
    }
  }

  /**
   * `prepare` for a load, which has staged the key. It tries just after `prev` first, or the end if
   * `prev` is `NONE`.
   */
  prepareStaged(entity: Entity, prev: Entity): void {
    this.at = this.findPlace(entity, hintBefore(prev && this.next(prev)));
  }

  link(entity: Entity): void {
    this.attach(entity, this.at);
  }

  /**
   * `prepare` and `link` in one, for the fast path of `insert`. Returns `NONE` if it linked the
   * entity, and otherwise the member of a unique container that holds its key.
   */
  linkIfFree(entity: Entity): Entity {
    if (this.isUnique) {
      const holder = this.holderOfKey(entity, NONE);
      if (holder !== NONE) return holder;
      this.prepare(entity, this.hint);
    } else {
      this.stage(entity);
      this.at = this.links.bound(stagedSlot(entity), false);
    }
    this.link(entity);
    return NONE;
  }

  unlink(entity: Entity): void {
    this.links.detach(entity);
    this.keys.release(keySlot(entity));
    this.version++;
  }

  prepareUpdate(entity: Entity): void {
    // A key that has changed a little often belongs where it is, so try there first.
    this.at = this.restage(entity) ? this.findPlace(entity, hintBefore(entity)) : UNMOVED;
  }

  commitUpdate(entity: Entity, walks: Walks): void {
    if (this.at === UNMOVED) return;
    walks.leaving(entity);
    this.links.detach(entity);
    this.attach(entity, this.at);
    walks.arrived(entity);
  }

  sync(walks: Walks): void {
    const { stack } = this.membership.core;
    stack.scoped(syncOrdered, stack, this, walks);
  }

  /** Reads a member's key again, and returns whether it has changed. If so, it stays staged. */
  restage(entity: Entity): boolean {
    this.stage(entity);
    if (this.order.compare(stagedSlot(entity), keySlot(entity)) !== 0) return true;
    this.keys.release(stagedSlot(entity));
    return false;
  }

  /** Throws unless `entity` could take the place of the member `old`. */
  checkReplacement(old: Entity, entity: Entity): void {
    this.stage(entity);
    if (!this.isChecked) return;
    this.checkBetween(entity, this.prevExcept(old, entity), this.skipSelf(this.next(old), entity));
  }

  /** Throws if the staged key of `entity` duplicates the key of `other`, which is in `slot`. */
  checkUnique(entity: Entity, other: Entity, slot: number): void {
    if (!this.isDuplicate(stagedSlot(entity), slot)) return;
    refuseDuplicate(this.membership.label, this.keys, entity, other);
  }

  /** Commits an entity's staged key, and links it before `at`. */
  attach(entity: Entity, at: Entity): void {
    this.keys.commit(entity);
    this.links.attach(entity, at);
    this.version++;
  }

  /** Called in a `sync` once nothing can fail, and before any member has moved. */
  beforeSyncMoves?(): void;

  transferState(stream: StateStream): void {
    this.keys.transferState(stream);
    this.links.transferState(stream);
    this.version = stream.integer(this.version);
  }

  reset(): void {
    this.keys.reset();
  }

  reportHealth(linksPerFrame: number): HealthReport {
    const { size, label } = this.membership;
    const depth = this.links.tree?.height();
    if (depth === undefined) {
      const hint =
        `It takes in about ${Math.ceil(linksPerFrame)} members a frame, and each may pass all ` +
        `${size} to find its place. Unless they come nearly in order, use a RedBlackTree.`;
      const isSlow = size * linksPerFrame > 100_000;
      return { label: "longest search", value: size, hint: isSlow ? hint : undefined };
    }
    const least = Math.ceil(Math.log2(size + 1));
    const hint =
      `It is ${depth} deep where ${least} would do, so one look-up can be slow. ` +
      (label.startsWith("ScapegoatTree") ? "Lower its balance." : "A RedBlackTree stays shallow.");
    const isSlow = depth > Math.max(64, 6 * least);
    return { label: "depth", value: depth, hint: isSlow ? hint : undefined };
  }

  check(): void {
    const { label } = this.membership;
    const { tree } = this.links;
    for (let prev = NONE, e = this.first(); e !== NONE; prev = e, e = this.next(e)) {
      if (tree?.isLinkedAt(e) === false) broken(label, `entity ${e} hangs in the wrong place`);
      if (prev === NONE) continue;
      const isDescending = this.order.compare(keySlot(prev), keySlot(e)) > 0;
      if (isDescending || this.isDuplicate(keySlot(prev), keySlot(e))) {
        broken(label, `the keys of entities ${prev} and ${e} are out of order`);
      }
    }
    for (let e = this.first(); e !== NONE; e = this.next(e)) {
      if (tree?.isBalancedAt(e) === false) broken(label, `it is out of balance at entity ${e}`);
    }
  }

  /** Reads all that the container copies from an entity: its key and, in a treap, its priority. */
  protected stage(entity: Entity): void {
    this.keys.stage(entity);
  }

  /** `links.bound`, after which a splay tree lifts the member where the search ended. */
  private lookUp(slot: number, orEqual: boolean): Entity {
    const bound = this.links.bound(slot, orEqual);
    this.splay(this.links.finger);
    return bound;
  }

  private splay(node: Entity): void {
    const { tree } = this.links;
    // A look-up from a comparator must not reshape the tree under the search that called it.
    if (tree?.onLookup !== undefined && this.maySplay && this.order.callDepth === 0) {
      tree.onLookup(node);
    }
  }

  private matches(slot: number, member: Entity): boolean {
    return member !== NONE && this.order.compare(slot, keySlot(member)) === 0;
  }

  /** Whether two slots hold equal keys, and the container forbids that. */
  private isDuplicate(a: number, b: number): boolean {
    return this.isUnique && !this.keys.isNull(a) && this.order.compare(a, b) === 0;
  }

  // An entity that is being placed may be a member that is moving. It is then still linked, and
  // must not be taken for its own neighbour. The next two methods step over it.

  /** `at`, or the member after it if `at` is the entity itself. */
  private skipSelf(at: Entity, entity: Entity): Entity {
    return at === entity ? this.next(entity) : at;
  }

  /** The nearest member before `at` that is not the entity itself. */
  private prevExcept(at: Entity, entity: Entity): Entity {
    const prev = this.links.before(at);
    return prev === entity ? this.prev(entity) : prev;
  }

  /**
   * The member that an entity's staged key goes before, which is after any equal keys. `hint` is
   * `NONE` or comes from `hintBefore`.
   */
  private search(entity: Entity, hint: number): Entity {
    const slot = stagedSlot(entity);
    // An observer may have erased the hinted member, which is `hint - 1`.
    if (hint > 0 && (hint === hintBefore(NONE) || this.membership.has(hint - 1))) {
      // Try just before the hinted member, then just after it.
      let at = this.skipSelf(hint - 1, entity);
      if (!this.isBelow(slot, at)) at = this.skipSelf(this.next(at), entity);
      const prev = this.prevExcept(at, entity);
      if (this.isBelow(slot, at) && (prev === NONE || !this.isBelow(slot, prev))) return at;
      // The hint was wrong, but it is still a good start for the search of a list.
      this.links.finger = at || prev;
    }
    return this.skipSelf(this.links.bound(slot, false), entity);
  }

  /** Whether the key in `slot` is below that of `at`. Every key is below the end, `NONE`. */
  private isBelow(slot: number, at: Entity): boolean {
    return at === NONE || this.order.compare(slot, keySlot(at)) < 0;
  }

  /** `search`, but it throws for a duplicate key. */
  private findPlace(entity: Entity, hint: number): Entity {
    const at = this.search(entity, hint);
    const prev = this.isUnique ? this.prevExcept(at, entity) : NONE;
    if (prev !== NONE) this.checkUnique(entity, prev, keySlot(prev));
    return at;
  }

  /** Throws unless an entity may go before `at`. Returns the member that it will go before. */
  private verifyPlace(entity: Entity, at: Entity): Entity {
    // An observer may have erased `at` since the call began.
    if (at !== NONE && !this.membership.has(at)) return this.findPlace(entity, NONE);
    at = this.skipSelf(at, entity);
    if (this.isChecked) this.checkBetween(entity, this.prevExcept(at, entity), at);
    return at;
  }

  private checkBetween(entity: Entity, prev: Entity, next: Entity): void {
    this.checkNeighbour(entity, prev, -1);
    this.checkNeighbour(entity, next, 1);
  }

  /** `wrongOrder` is the result of `compare` that would put the entity on the wrong side. */
  private checkNeighbour(entity: Entity, neighbour: Entity, wrongOrder: number): void {
    if (neighbour === NONE) return;
    const order = this.order.compare(stagedSlot(entity), keySlot(neighbour));
    if (order === 0) this.checkUnique(entity, neighbour, keySlot(neighbour));
    if (order !== wrongOrder) return;
    fail(
      "WRONG_PLACE",
      `${this.membership.label}: entity ${entity}, with the key ${describeKey(this.keys, entity)}, ` +
        `cannot go ${wrongOrder < 0 ? "after" : "before"} entity ${neighbour}. Use insert to find its place.`,
    );
  }
}
