import { broken, fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerMembership } from "../common/context.js";
import type { Uniqueness } from "../common/structure.js";
import { HIGH_PROBE, keySlot, PROBE, stagedSlot, type Keys } from "../keys/keys.js";
import { describeKey, refuseDuplicate, type LookupStructure } from "../keys/lookup-structure.js";
import type { TicketInternals } from "../keys/ticket.js";
import type { KeyOrder } from "./key-order.js";
import { Resort } from "./ordered-sync.js";
import type { SortedLinks } from "./sorted-links.js";

// A place is `NONE` for a search, or one of these. Either way `at` may be `NONE` for the end.
/** Just before `at`, which must be right. Among equal keys, any place is. */
export const placeBefore = (at: Entity): number => ~at;
/** Just before `at` if a search would end there, and else wherever it does. */
export const hintBefore = (at: Entity): number => at + 1;

/** In place of the member to go before, for one whose key has not changed. */
const UNMOVED = -1;

/** Everything about an ordered container but how its tree is balanced. */
export class OrderedStructure implements LookupStructure, Uniqueness {
  readonly savedAs = "ordered";
  readonly keys: Keys;
  readonly order: KeyOrder;
  readonly uniqueness: Uniqueness | undefined;
  readonly isWalkedByKey = true;
  version = 0;
  hint = NONE;
  /** The member after the range that `findRange` found. */
  rangeEnd = NONE;
  /** Whether a look-up may reshape a tree that likes to. */
  maySplay = true;
  /** Whether a place is taken on trust. */
  isTrusting = false;
  /** The member that the prepared entity goes before, or `UNMOVED`. */
  private at = NONE;
  private readonly resort: Resort;

  constructor(
    protected readonly membership: ContainerMembership,
    readonly links: SortedLinks,
    private readonly isUnique: boolean,
  ) {
    this.order = links.order;
    this.keys = links.order.keys;
    this.uniqueness = isUnique ? this : undefined;
    this.resort = new Resort(this, membership.core.stack);
  }

  first(): Entity {
    return this.links.first();
  }

  last(): Entity {
    return this.links.last();
  }

  next(entity: Entity): Entity {
    return this.links.next(entity);
  }

  prev(entity: Entity): Entity {
    return this.links.prev(entity);
  }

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

  /** The first member from `low` to `high`, both included, or `NONE`. Sets `rangeEnd`. */
  findRange(low: unknown, high: unknown, matcher: unknown): Entity {
    const { order } = this;
    const highSlot = order.probe(HIGH_PROBE, high, matcher);
    const first = this.lookUp(order.probe(PROBE, low, matcher), true);
    const isEmpty = first === NONE || order.compare(highSlot, keySlot(first)) < 0;
    this.rangeEnd = isEmpty ? NONE : this.lookUp(highSlot, false);
    return isEmpty ? NONE : first;
  }

  locate(probe: unknown, matcher: unknown, stub: TicketInternals): void {
    const slot = this.order.probe(PROBE, probe, matcher);
    const bound = this.lookUp(slot, true);
    const isHeld = this.matches(slot, bound);
    stub.place = placeBefore(isHeld ? this.lookUp(slot, false) : bound);
    stub.holder = isHeld ? bound : NONE;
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
    const holder = this.rivalBefore(entity, at);
    if (holder !== NONE) this.splay(holder);
    return holder;
  }

  prepare(entity: Entity, place: number): void {
    this.stage(entity);
    const isPlain = place === NONE && !this.isUnique;
    if (isPlain) this.at = this.skip(this.links.bound(stagedSlot(entity), false), entity);
    else this.at = place < 0 ? this.checkedPlace(entity, ~place) : this.placeFor(entity, place);
  }

  /** `prepare` for a key that is staged, and most likely goes just after `prev` or else last. */
  prepareStaged(entity: Entity, prev: Entity): void {
    this.at = this.placeFor(entity, hintBefore(prev && this.next(prev)));
  }

  link(entity: Entity): void {
    this.attach(entity, this.at);
  }

  /** Links a non-member and returns `NONE`, or else returns the member that holds its key. */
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
    // A key that has changed a little often stays in its place.
    this.at = this.restage(entity) ? this.placeFor(entity, hintBefore(entity)) : UNMOVED;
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
    const base = stack.top;
    try {
      const start = this.resort.plan();
      const { items, top } = stack;
      const count = (top - start) >> 1;
      this.beforeMoves?.();
      for (let i = start; i < start + count; i++) {
        walks.leaving(items[i]);
        this.links.detach(items[i]);
      }
      for (let i = start; i < start + count; i++) {
        this.attach(items[i], items[i + count]);
        walks.arrived(items[i]);
      }
    } finally {
      stack.top = base;
    }
  }

  /** Stages a member's key, and says whether it has changed. */
  restage(entity: Entity): boolean {
    this.stage(entity);
    if (this.order.compare(stagedSlot(entity), keySlot(entity)) !== 0) return true;
    this.keys.release(stagedSlot(entity));
    return false;
  }

  /** Throws unless `entity` could take the place of the member `old`. */
  checkHeir(old: Entity, entity: Entity): void {
    this.stage(entity);
    if (this.isTrusting) return;
    this.checkFit(entity, this.before(old, entity), this.skip(this.next(old), entity));
  }

  /** Whether two slots hold one key, where that is forbidden. */
  clashes(a: number, b: number): boolean {
    return this.isUnique && !this.keys.isNull(a) && this.order.compare(a, b) === 0;
  }

  refuse(entity: Entity, holder: Entity): never {
    refuseDuplicate(this.membership.label, this.keys, entity, holder);
  }

  transferState(stream: StateStream): void {
    this.keys.transferState(stream);
    this.links.transferState(stream);
    this.version = stream.integer(this.version);
  }

  reset(): void {
    this.keys.reset();
  }

  check(): void {
    const { label } = this.membership;
    const { tree } = this.links;
    for (let prev = NONE, e = this.first(); e !== NONE; prev = e, e = this.next(e)) {
      if (tree?.isLinkedAt(e) === false) broken(label, `entity ${e} hangs in the wrong place`);
      if (prev === NONE) continue;
      if (
        this.order.compare(keySlot(prev), keySlot(e)) > 0 ||
        this.clashes(keySlot(prev), keySlot(e))
      ) {
        broken(label, `the keys of entities ${prev} and ${e} are out of order`);
      }
    }
    for (let e = this.first(); e !== NONE; e = this.next(e)) {
      if (tree?.isBalancedAt(e) === false) broken(label, `it is out of balance at entity ${e}`);
    }
  }

  /** Reads all that the container copies from an entity. */
  protected stage(entity: Entity): void {
    this.keys.stage(entity);
  }

  /** Runs in `sync`, once nothing can fail. */
  protected beforeMoves?(): void;

  private attach(entity: Entity, at: Entity): void {
    this.keys.commit(entity);
    this.links.attach(entity, at);
    this.version++;
  }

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

  // An entity that is being placed may be a member already. These two look past it.

  private skip(at: Entity, entity: Entity): Entity {
    return at === entity ? this.next(entity) : at;
  }

  private before(at: Entity, entity: Entity): Entity {
    const prev = this.links.before(at);
    return prev === entity ? this.prev(entity) : prev;
  }

  /** The member that an entity's staged key goes before: after any that are equal. */
  private search(entity: Entity, hint: number): Entity {
    const slot = stagedSlot(entity);
    if (hint > 0 && (hint === hintBefore(NONE) || this.membership.has(hint - 1))) {
      // Try just before the hinted member, then just after it.
      let at = this.skip(hint - 1, entity);
      if (!this.isBelow(slot, at)) at = this.skip(this.next(at), entity);
      const prev = this.before(at, entity);
      if (this.isBelow(slot, at) && (prev === NONE || !this.isBelow(slot, prev))) return at;
      this.links.finger = at || prev;
    }
    return this.skip(this.links.bound(slot, false), entity);
  }

  private isBelow(slot: number, at: Entity): boolean {
    return at === NONE || this.order.compare(slot, keySlot(at)) < 0;
  }

  private rivalBefore(entity: Entity, at: Entity): Entity {
    const prev = this.isUnique ? this.before(at, entity) : NONE;
    return prev !== NONE && this.clashes(stagedSlot(entity), keySlot(prev)) ? prev : NONE;
  }

  private placeFor(entity: Entity, hint: number): Entity {
    const at = this.search(entity, hint);
    const holder = this.rivalBefore(entity, at);
    if (holder !== NONE) this.refuse(entity, holder);
    return at;
  }

  private checkedPlace(entity: Entity, at: Entity): Entity {
    // An observer may have erased that member since the call began.
    if (at !== NONE && !this.membership.has(at)) return this.placeFor(entity, NONE);
    at = this.skip(at, entity);
    if (!this.isTrusting) this.checkFit(entity, this.before(at, entity), at);
    return at;
  }

  private checkFit(entity: Entity, prev: Entity, next: Entity): void {
    this.checkSide(entity, prev, -1);
    this.checkSide(entity, next, 1);
  }

  /** `wrong` is how the entity's key would compare with the neighbour's, were it out of place. */
  private checkSide(entity: Entity, neighbour: Entity, wrong: number): void {
    if (neighbour === NONE) return;
    const slot = stagedSlot(entity);
    const order = this.order.compare(slot, keySlot(neighbour));
    if (order === 0 && this.clashes(slot, keySlot(neighbour))) this.refuse(entity, neighbour);
    if (order !== wrong) return;
    fail(
      "WRONG_PLACE",
      `${this.membership.label}: entity ${entity}, with the key ${describeKey(this.keys, entity)}, ` +
        `cannot go ${wrong < 0 ? "after" : "before"} entity ${neighbour}. Use insert to find its place.`,
    );
  }
}
