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
import type { ContainerContext, ContainerMembership } from "./context.js";
import { FastPath } from "./fast-path.js";
import type { HookInternals, HookMode } from "./hook-internals.js";
import type { MembershipRule } from "./membership-rule.js";
import type { Structure, Uniqueness } from "./structure.js";

/** The disposer of the calls that only erase. */
export const doNothing = (): void => {};

/** Joins a structure to its world: all that containers and relations have in common. */
export class ContainerInternals<S extends Structure = Structure>
  implements SpawnDestination, Participant, MemberStorage, StateHolder, TermInternals
{
  readonly clause: Membership;
  readonly core: ContainerContext;
  readonly label: string;
  readonly walks: Walks;
  /** The walks over members that were listed beforehand. Most often these are `walks`. */
  readonly searchWalks: Walks;
  readonly isAutomatic: boolean;
  readonly isChecked: boolean;
  readonly fastPath: FastPath;
  private readonly seat: number;
  private latest = NONE;

  constructor(
    readonly membership: ContainerMembership,
    readonly structure: S,
    mode: HookMode,
    readonly hook?: HookInternals,
    private readonly rule?: MembershipRule,
  ) {
    const { core } = membership;
    this.core = core;
    this.clause = membership;
    this.label = membership.label;
    this.walks = new Walks(core, structure);
    this.searchWalks = structure.searchWalks ?? this.walks;
    this.isAutomatic = rule?.isAutomatic ?? false;
    this.isChecked = mode !== "unchecked";
    this.seat = hook?.containers.length ?? 0;
    const needs = rule === undefined ? [] : rule.needs();
    this.fastPath = new FastPath(membership, this.walks, hook ?? { isShared: false }, needs);
    rule?.enforce(this);
    membership.configure({ storage: this, blocksDestroy: mode === "safe" });
  }

  get isTransient(): boolean {
    return this.membership.isTransient;
  }

  has(entity: Entity): boolean {
    if (this.isChecked && !this.core.entities.accepts(entity, this.label)) return false;
    return this.membership.has(entity);
  }

  checkMember(entity: Entity): void {
    if (!this.isChecked || this.has(entity)) return;
    this.core.entities.checkAlive(entity, this.label);
    fail("NOT_A_MEMBER", `Entity ${entity} is not in ${this.label}. Test with has(entity) first.`);
  }

  /** Throws unless `at` is a member, or `NONE` for an end. */
  checkPlace(at: Entity): void {
    if (at !== NONE) this.checkMember(at);
  }

  /** Links a non-member where the structure chooses. Returns the member that holds its key. */
  insert(entity: Entity, hint: number = NONE): Entity {
    if (this.isRelinking(entity)) return entity;
    const { uniqueness } = this.structure;
    if (uniqueness !== undefined) return this.insertUnique(entity, hint, uniqueness);
    this.core.mutator.insert(entity, this, hint);
    return entity;
  }

  /** Links an entity at `place`, or moves it there. */
  place(entity: Entity, place: number): void {
    if (!this.isRelinking(entity)) return this.core.mutator.insert(entity, this, place);
    this.move(entity, place);
  }

  /** Moves a member to `place`, whatever the mode. */
  move(entity: Entity, place: number): void {
    this.structure.prepare(entity, place);
    this.relink(entity);
  }

  /** Moves the member last prepared. */
  relink(entity: Entity): void {
    const { structure, walks } = this;
    walks.leaving(entity);
    structure.unlink(entity);
    structure.link(entity);
    walks.arrived(entity);
  }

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

  /** `eraseAndDispose`, for arguments that have been checked. */
  disposeMember(entity: Entity, dispose: EntityCallback): void {
    const { core, membership } = this;
    core.lock.check();
    if (membership.watchers.length !== 0) return this.disposeWatched(entity, dispose);
    core.mutator.remove(entity, membership);
    dispose(entity);
  }

  private disposeWatched(entity: Entity, dispose: EntityCallback): void {
    const { mutator, entities } = this.core;
    const change = mutator.begin();
    let isOut = true;
    try {
      mutator.remove(entity, this.membership);
    } catch (error) {
      // If it was an observer that threw, the entity is out all the same, and is owed its disposal.
      change.errors.keep(error);
      isOut = !this.membership.has(entity);
    }
    try {
      if (isOut && entities.isAlive(entity)) dispose(entity);
    } catch (error) {
      change.errors.keep(error);
    }
    mutator.end(change);
  }

  /** Erases and disposes of the members from `from` up to `end` that pass `test`. Counts them. */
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

  /** A safe walk over the members on the world's stack from `base` up, which it pops. */
  visitStacked<Arg>(base: number, visit: Visitor<Arg>, arg: Arg): void {
    const { stack } = this.core;
    const walk = this.searchWalks.open(NONE);
    try {
      for (let i = base, end = stack.top; i < end; i++) {
        const e = stack.items[i];
        if (this.hasStayed(walk, e) && visit(e, arg) === STOP) return;
      }
    } finally {
      stack.top = base;
      this.searchWalks.close(walk);
    }
  }

  /** Erases and disposes of the members on the world's stack from `base` up, and counts them. */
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
      stack.top = base;
      this.searchWalks.close(walk);
    }
    return count;
  }

  /** Whether a `where` has linked this member, and no other since. */
  hasJustJoined(entity: Entity): boolean {
    return this.isAutomatic && this.latest === entity && this.has(entity);
  }

  /** Whether an entity that was a member when `walk` began has stayed, and not moved. */
  hasStayed(walk: Walk, entity: Entity): boolean {
    return this.membership.has(entity) && !this.searchWalks.isNew(walk, entity);
  }

  /** Throws what linking a non-member would, apart from what its structure may object to. */
  checkLinkable(entity: Entity): void {
    const rival = this.displacedBy(entity);
    if (rival !== undefined && (rival.blocksDestroy || this.membership.blocksDestroy))
      refuseRelink(entity, rival);
    this.rule?.check(entity);
  }

  /** Whether an entity has the components of the key, and matches the `where`. */
  admits(entity: Entity): boolean {
    return this.rule?.admits(entity) ?? true;
  }

  departuresOf(entity: Entity): number {
    // A restore counts as a departure of everyone.
    const departures = (this.fastPath.departures ??= new Int32Array(this.core.capacity + 1));
    return departures[entity] + this.core.restores;
  }

  receive(entity: Entity): void {
    if (!this.membership.has(entity)) this.core.mutator.insert(entity, this, NONE);
  }

  displacedBy(entity: Entity): Membership | undefined {
    return this.hook?.displacedBy(entity);
  }

  prepare(entity: Entity, place: number): void {
    this.checkLinkable(entity);
    this.structure.prepare(entity, place);
  }

  link(entity: Entity): void {
    this.structure.link(entity);
    this.membership.countLink();
    this.latest = entity;
    this.hook?.noteLinked(entity, this.seat);
    this.walks.arrived(entity);
  }

  release(entity: Entity): void {
    this.walks.leaving(entity);
    this.structure.unlink(entity);
    this.membership.countUnlink();
    this.fastPath.noteDeparture(entity);
  }

  transferState(stream: StateStream): void {
    this.structure.transferState(stream);
    this.membership.transferState(stream);
  }

  finishRestore(): void {
    this.structure.finishRestore?.();
  }

  /** It counts no departures, so that a load that fails leaves cursors as they were. */
  reset(): void {
    const { structure, membership } = this;
    // From the front where it has one, which a singly linked list needs.
    for (let e = NONE; membership.size > 0;) {
      e = structure.first(NONE) || membership.next(e);
      structure.unlink(e);
      membership.deleteUnrecorded(e);
    }
    structure.reset?.();
  }

  checkRewindable(): void {
    this.structure.checkRewindable?.();
  }

  /** Verifies that the one order of a container holds its members, and nothing else. */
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

  /** Checks an entity that is about to be linked, and says whether it is a member already. */
  isRelinking(entity: Entity): boolean {
    const { core } = this;
    if (this.isChecked && (core.lock.depth !== 0 || !core.entities.isAlive(entity))) {
      core.checkChangeable(entity, this.label);
    }
    if (!this.membership.has(entity)) return false;
    if (this.membership.blocksDestroy) refuseRelink(entity, this.membership);
    return true;
  }
}

function refuseRelink(entity: Entity, { label }: Membership): never {
  fail(
    "ALREADY_LINKED",
    `Entity ${entity} is in ${label} already, and safe mode forbids linking it twice. ` +
      `Erase it first.`,
  );
}
