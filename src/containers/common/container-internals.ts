import { checkFunction } from "../../base/arguments.js";
import { broken, fail } from "../../base/errors.js";
import type { StateHolder, StateStream } from "../../base/state-stream.js";
import {
  NONE,
  STOP,
  type Entity,
  type EntityCallback,
  type Visitor,
} from "../../world/entities/entity.js";
import type { Membership, MemberStorage, Participant } from "../../world/membership/membership.js";
import type { TermInternals } from "../../world/membership/terms.js";
import { Walks, type Walk } from "../../world/queries/walks.js";
import type { SpawnDestination } from "../../world/spawn/parts.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import type { ContainerContext, ContainerMembership } from "./context.js";
import { FastPath } from "./fast-path.js";
import type { HookInternals, HookMode } from "./hook-internals.js";
import type { MembershipRule } from "./membership-rule.js";
import type { HealthReport, Structure, Uniqueness } from "./structure.js";

/** The disposer that is passed by the methods that erase without disposing. */
export const doNothing = (): void => {};

/**
 * The inside of every container and relation. It keeps two things in step: the `Membership`, which
 * is the set of members as queries and `destroy` see it, and the `Structure`, which links those
 * members in a list, tree, grid or the like. It also checks arguments, and reports each change to
 * the safe walks that are open.
 *
 * An entity enters through `prepare` and `link`, and leaves through `release`. The world calls
 * those three, and sets or clears the entity's bits in the membership itself:
 *
 *     insert   -> Mutator.insert -> prepare, link -> Structure.prepare, Structure.link
 *     erase    -> Mutator.remove -> Membership.drop -> release -> Structure.unlink
 *     destroy  -> Destroyer.finishDestroy -> Signatures.dropAll -> Membership.dropUnjournaled
 *              -> release -> Structure.unlink
 *
 * If anything watches the container, a `Transaction` makes the calls of an insert or an erase.
 *
 * So a destroy never searches the containers. The entity's signature has a bit for each membership
 * that it is in, and each of those memberships calls `release` on its `storage`. The constructor
 * here makes this object the storage of the container's membership.
 *
 * `FastPath` goes round these methods for an insert or erase that nothing else has to hear of.
 */
export class ContainerInternals<S extends Structure = Structure>
  implements SpawnDestination, Participant, MemberStorage, StateHolder, TermInternals
{
  /** What the container stands for when it is a term of a query. */
  readonly clause: Membership;
  readonly core: ContainerContext;
  readonly label: string;
  /** The safe walks that follow the order of the structure. */
  readonly walks: Walks;
  /** The safe walks over search results. They are `walks`, unless the structure has its own. */
  readonly searchWalks: Walks;
  /** Whether it has a `where`, and so inserts entities by itself. */
  readonly isAutomatic: boolean;
  /** False in `"unchecked"` mode, where arguments are trusted. */
  readonly isChecked: boolean;
  readonly fastPath: FastPath;
  /** Its position among the containers that share its hook. */
  private readonly indexOnHook: number;
  private lastLinked = NONE;

  /** A relation has no `hook`. With no `rule`, any living entity may be a member. */
  constructor(
    readonly membership: ContainerMembership,
    readonly structure: S,
    mode: HookMode,
    readonly hook?: HookInternals,
    readonly rule?: MembershipRule,
  ) {
    const { core } = membership;
    this.core = core;
    this.clause = membership;
    this.label = membership.label;
    this.walks = new Walks(core, structure);
    this.searchWalks = structure.searchWalks ?? this.walks;
    this.isAutomatic = rule?.isAutomatic ?? false;
    this.isChecked = mode !== "unchecked";
    this.indexOnHook = hook?.containers.length ?? 0;
    const required = this.isAutomatic ? undefined : (rule?.components ?? []);
    this.fastPath = new FastPath(membership, this.walks, hook ?? { isShared: false }, required);
    rule?.enforce(this);
    // From here on, the membership calls `release` for each member that leaves.
    membership.configure({ storage: this, blocksDestroy: mode === "safe" });
  }

  get isTransient(): boolean {
    return this.membership.isTransient;
  }

  has(entity: Entity): boolean {
    if (this.isChecked && !this.core.entities.accepts(entity, this.label)) return false;
    return this.membership.has(entity);
  }

  /** Throws unless `entity` is a member, or the mode is `"unchecked"`. */
  checkMember(entity: Entity): void {
    if (!this.isChecked || this.has(entity)) return;
    this.core.entities.checkAlive(entity, this.label);
    fail("NOT_A_MEMBER", `Entity ${entity} is not in ${this.label}. Test with has(entity) first.`);
  }

  /** Throws unless `at` is a member or is `NONE`, which stands for an end. */
  checkPlace(at: Entity): void {
    if (at !== NONE) this.checkMember(at);
  }

  /**
   * Links a non-member where the structure chooses, which may try `hint` first. Returns the entity
   * or, in a unique container, the member that has its key already.
   */
  insert(entity: Entity, hint: number = NONE): Entity {
    if (this.isRelinking(entity)) return entity;
    const { uniqueness } = this.structure;
    if (uniqueness !== undefined) return this.insertUnique(entity, hint, uniqueness);
    this.core.mutator.insert(entity, this, hint);
    return entity;
  }

  /**
   * Links an entity at `place`, or moves a member there. What `place` means is up to the structure.
   */
  place(entity: Entity, place: number): void {
    if (!this.isRelinking(entity)) return this.core.mutator.insert(entity, this, place);
    this.move(entity, place);
  }

  /** Moves a member to `place`, even in safe mode. */
  move(entity: Entity, place: number): void {
    this.structure.prepare(entity, place);
    this.relink(entity);
  }

  /** Moves a member to the place that the latest `structure.prepare` found for it. */
  relink(entity: Entity): void {
    const { structure, walks } = this;
    walks.leaving(entity);
    structure.unlink(entity);
    structure.link(entity);
    walks.arrived(entity);
  }

  /** Takes a member out, and returns false for any other entity. It ends in `release`. */
  erase(entity: Entity): boolean {
    if (!this.has(entity)) return false;
    this.core.lock.check();
    this.core.mutator.remove(entity, this.membership);
    return true;
  }

  eraseAndDispose(entity: Entity, dispose: EntityCallback): boolean {
    checkFunction("A disposer", dispose);
    if (!this.has(entity)) return false;
    this.disposeMember(entity, dispose);
    return true;
  }

  /** Erases an entity that is known to be a member, and then calls `dispose` on it. */
  disposeMember(entity: Entity, dispose: EntityCallback): void {
    const { core, membership } = this;
    core.lock.check();
    if (membership.watchers.length !== 0) {
      return core.mutator.transact(disposeWatched, membership, entity, dispose);
    }
    core.mutator.remove(entity, membership);
    dispose(entity);
  }

  /**
   * Erases and disposes of the members from `from` up to `end` that pass `test`, in a safe walk.
   * Returns how many there were.
   */
  disposeFrom(
    from: Entity,
    test: EntityCallback | undefined,
    dispose: EntityCallback,
    end: Entity = NONE,
  ): number {
    checkFunction("A disposer", dispose);
    const { walks } = this;
    const walk = walks.open(from, end);
    let count = 0;
    try {
      for (let e = walks.advance(walk); e !== NONE; e = walks.advance(walk)) {
        if ((test === undefined || test(e)) && this.eraseAndDispose(e, dispose)) count++;
      }
    } finally {
      walks.close(walk);
    }
    return count;
  }

  /**
   * Visits the results of a search, which are on the world's stack from `base` up, and pops them.
   * It skips any that an earlier visit has erased or moved.
   */
  visitStacked<Arg>(base: number, visit: Visitor<Arg>, arg: Arg): void {
    const { stack } = this.core;
    const walk = this.searchWalks.open(NONE);
    try {
      for (let i = base, end = stack.top; i < end; i++) {
        const e = stack.items[i];
        if (this.hasStayed(walk, e) && visit(e, arg) === STOP) return;
      }
    } finally {
      this.closeSearch(base, walk);
    }
  }

  /**
   * Erases and disposes of the members on the world's stack from `base` up, and pops them. Returns
   * how many it erased.
   */
  disposeStacked(base: number, dispose: EntityCallback): number {
    const { stack } = this.core;
    const walk = this.searchWalks.open(NONE);
    let count = 0;
    try {
      for (let i = base, end = stack.top; i < end; i++) {
        const e = stack.items[i];
        if (this.hasStayed(walk, e) && this.eraseAndDispose(e, dispose)) count++;
      }
    } finally {
      this.closeSearch(base, walk);
    }
    return count;
  }

  /** Whether the container has a `where`, and this member is the last one that it linked. */
  hasJustJoined(entity: Entity): boolean {
    return this.isAutomatic && this.lastLinked === entity && this.has(entity);
  }

  /**
   * Whether the entity is still a member, and has not been reported as arriving since `walk` began.
   */
  hasStayed(walk: Walk, entity: Entity): boolean {
    return this.membership.has(entity) && !this.searchWalks.isNew(walk, entity);
  }

  /**
   * Says whether an entity that is about to be linked is a member already. It throws if the world
   * is locked, if the entity is dead, or if it is a member and the mode is safe.
   */
  isRelinking(entity: Entity): boolean {
    const { core } = this;
    if (this.isChecked && (core.lock.depth !== 0 || !core.entities.isAlive(entity))) {
      core.checkChangeable(entity, this.label);
    }
    if (!this.membership.has(entity)) return false;
    if (this.membership.blocksDestroy) refuseRelink(entity, this.membership);
    return true;
  }

  /**
   * Throws if safe mode or the membership rule forbids linking a non-member. The structure may
   * still refuse it.
   */
  checkLinkable(entity: Entity): void {
    const displaced = this.displacedBy(entity);
    if (displaced !== undefined && (displaced.blocksDestroy || this.membership.blocksDestroy)) {
      refuseRelink(entity, displaced);
    }
    this.rule?.check(entity);
  }

  /** Whether an entity has the components of the key, and matches the `where`. */
  admits(entity: Entity): boolean {
    return this.rule?.admits(entity) ?? true;
  }

  /**
   * A count that rises whenever `entity` leaves, and at every restore. By comparing two readings, a
   * cursor knows whether its entity has stayed.
   */
  departuresOf(entity: Entity): number {
    const departures = (this.fastPath.departures ??= new Int32Array(this.core.capacity + 1));
    return departures[entity] + this.core.restores;
  }

  /** Links an entity that is being spawned with this container as one of its parts. */
  receive(entity: Entity): void {
    if (!this.membership.has(entity)) this.core.mutator.insert(entity, this, NONE);
  }

  /** The membership of the container on the same hook that holds `entity` now, if there is one. */
  displacedBy(entity: Entity): Membership | undefined {
    return this.hook?.displacedBy(entity);
  }

  /** The first half of an insert. It finds where a non-member goes or throws, changing nothing. */
  prepare(entity: Entity, place: number): void {
    this.checkLinkable(entity);
    this.structure.prepare(entity, place);
  }

  /** The second half of an insert, which cannot fail. The caller then adds to the membership. */
  link(entity: Entity): void {
    this.structure.link(entity);
    this.membership.countLink();
    this.lastLinked = entity;
    this.hook?.noteLinked(entity, this.indexOnHook);
    this.walks.arrived(entity);
  }

  /**
   * Unlinks a member that is leaving: because it was erased or destroyed, lost a component of its
   * key, stopped matching the `where`, or moved to another container on the hook. It cannot fail.
   * The membership calls it before clearing the entity's bits, and a `Transaction` after, so it
   * must not depend on those bits.
   */
  release(entity: Entity): void {
    // The walks hear first, because they need the entity's links in order to step past it.
    this.walks.leaving(entity);
    this.structure.unlink(entity);
    this.membership.countUnlink();
    // This makes the cursors at the entity stale. `FastPath` keeps the count, as it raises it too.
    this.fastPath.noteDeparture(entity);
  }

  transferState(stream: StateStream): void {
    this.structure.transferState(stream);
    this.membership.transferState(stream);
  }

  finishRestore(): void {
    this.structure.finishRestore?.();
  }

  /**
   * Empties the container for a restore or a load. It counts no departures, so that a load that
   * fails and is undone leaves cursors valid.
   */
  reset(): void {
    const { structure, membership } = this;
    // A singly linked list must be unlinked from the front. A relation has no one front, so it goes
    // by entity number.
    for (let e = NONE; membership.size > 0;) {
      e = structure.first(NONE) || membership.next(e);
      structure.unlink(e);
      // A restore or a load invalidates the whole journal, so there is no need to record this.
      membership.deleteUnjournaled(e);
    }
    structure.reset?.();
  }

  reportHealth(linksPerFrame: number): HealthReport | undefined {
    return this.structure.reportHealth?.(linksPerFrame);
  }

  checkRewindable(): void {
    this.structure.checkRewindable?.();
  }

  /**
   * Verifies that a walk of the structure visits every member and nothing else. Not for relations.
   */
  checkOrder(): void {
    const { structure, label, membership } = this;
    let remaining = membership.size;
    let prev = NONE;
    for (let e = structure.first(NONE); e !== NONE; prev = e, e = structure.next(e)) {
      if (remaining-- === 0 || !membership.has(e)) broken(label, `entity ${e} is linked wrongly`);
      if (structure.prev(e) !== prev) broken(label, `the links of entity ${e} disagree`);
      if (this.hook?.ownerOf(e) !== this) broken(label, `its hook has lost entity ${e}`);
      if (this.rule?.admits(e) === false) broken(label, `entity ${e} should have left`);
    }
    if (remaining !== 0 || structure.last(NONE) !== prev) broken(label, "it has lost a member");
  }

  private insertUnique(entity: Entity, hint: number, uniqueness: Uniqueness): Entity {
    this.rule?.check(entity);
    const holder = uniqueness.holderOfKey(entity, hint);
    if (holder === NONE) this.core.mutator.insert(entity, this, uniqueness.hint);
    return holder || entity;
  }

  private closeSearch(base: number, walk: Walk): void {
    // eslint-disable-next-line no-restricted-syntax -- A search pushes its results outside `scoped`, which would box its coordinates or key.
    this.core.stack.top = base;
    this.searchWalks.close(walk);
  }
}

/** Erases a member whose leaving runs callbacks, and disposes of it if it is still alive. */
function disposeWatched(
  { errors }: Transaction,
  membership: ContainerMembership,
  entity: Entity,
  dispose: EntityCallback,
): void {
  const { mutator, entities } = membership.core;
  let hasLeft = true;
  try {
    mutator.remove(entity, membership);
  } catch (error) {
    // If it was an observer that threw, the entity has left anyway, and must still be disposed of.
    errors.keep(error);
    hasLeft = !membership.has(entity);
  }
  try {
    if (hasLeft && entities.isAlive(entity)) dispose(entity);
  } catch (error) {
    errors.keep(error);
  }
}

function refuseRelink(entity: Entity, { label }: Membership): never {
  fail(
    "ALREADY_LINKED",
    `Entity ${entity} is in ${label} already, and safe mode forbids linking it twice. ` +
      `Erase it first.`,
  );
}
