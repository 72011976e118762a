import { clearBit, createBits, hasBit, setBit } from "../../algorithms/bits.js";
import type { HashTable } from "../../algorithms/hash-table.js";
import { hashNumber } from "../../algorithms/hash.js";
import type { Stack } from "../../algorithms/stack.js";
import { fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { MAX_ENTITY, NONE, type Entity } from "../../world/entities/entity.js";
import { Walks } from "../../world/queries/walks.js";
import type { ContainerSetup } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import { AscendingStructure, type HealthReport, type Uniqueness } from "../common/structure.js";
import { keySlot, PROBE, stagedSlot, type Keys } from "../keys/keys.js";
import { describeKey, refuseDuplicate, type LookupStructure } from "../keys/lookup-structure.js";
import type { TicketInternals } from "../keys/ticket.js";
import { checkHashSet } from "./hash-check.js";
import { HashSync } from "./hash-sync.js";
import { checkMatcher, type Hasher, type Matcher } from "./hasher.js";

// The `place` that `prepare` takes is one of these. None of them names a bucket, so a rehash leaves
// them all valid.
//
//   NONE                Search for the key.
//   ~hash               From a ticket for a key that no member has. The hash has been spread.
//   a member            From a ticket for a key that is held: the leader of its group.
//   SEARCHED + depth    `holderOfKey` has just searched, while `depth` transactions were open.
const SEARCHED = MAX_ENTITY + 1;

/** The value of `leader` after preparing an update of a member whose key has not changed. */
const UNMOVED = -1;

/**
 * The structure of a `HashSet`. The members are in a `HashTable`, where those with equal keys form
 * a group, whose first member is its leader. They are also in the base class's set, `members`,
 * which is walked by entity number.
 */
export class HashStructure extends AscendingStructure implements LookupStructure, Uniqueness {
  readonly savedAs = "hash";
  readonly membership: ContainerMembership;
  readonly keys: Keys;
  readonly uniqueness: Uniqueness | undefined;
  /**
   * The walks over one key or one bucket. They skip a member whose key changes meanwhile, but not
   * one that only changes bucket as the table grows.
   */
  readonly searchWalks: Walks;
  hint = NONE;
  version = 0;
  /** Whether a ticket's place is verified. It is false in the unchecked mode. */
  private readonly isChecked: boolean;
  /** Each member's hash before `spread`. It is kept only if there is a `hash` option. */
  private readonly userHashes: Int32Array | undefined;
  private readonly syncer: HashSync;
  /**
   * A bit for each member that `listByKey` has listed so far. It is allocated by the first call.
   */
  private listed: Int32Array | undefined = undefined;
  /** The hash of the prepared entity, and the leader of the group that it joins, if any. */
  private hash = 0;
  private leader = NONE;
  /** What `version` was when the latest ticket was issued. */
  private ticketVersion = 0;

  constructor(
    { core, membership, isChecked }: ContainerSetup,
    readonly table: HashTable,
    readonly hasher: Hasher,
    private readonly isUnique: boolean,
  ) {
    super(core.capacity);
    this.membership = membership;
    this.isChecked = isChecked;
    this.keys = hasher.keys;
    this.uniqueness = isUnique ? this : undefined;
    this.searchWalks = new Walks(core, table);
    this.userHashes = hasher.userHash && new Int32Array(core.capacity + 1);
    this.syncer = new HashSync(this, core);
  }

  /** A member's hash, as the user sees it. */
  hashOf(entity: Entity): number {
    return this.userHashes?.[entity] ?? this.table.hashOf(entity);
  }

  find(probe: unknown, matcher: unknown): Entity {
    const { numbers, seed } = this.hasher;
    if (numbers === undefined || matcher !== undefined) return this.findGeneral(probe, matcher);
    this.keys.source.probeNumber(probe, numbers, PROBE);
    return this.table.findNumber(hashNumber(seed, numbers, PROBE), numbers, PROBE);
  }

  private findGeneral(probe: unknown, matcher: unknown): Entity {
    const { hasher, table } = this;
    if (matcher !== undefined) checkMatcher(matcher);
    const hash = hasher.hashProbe(probe, matcher);
    if (matcher === undefined && hasher.userHash === undefined) return this.leaderOf(PROBE, hash);
    return this.matchFrom(table.firstWith(hasher.spread(hash)), probe, matcher);
  }

  pushMatches(probe: unknown, matcher: unknown): void {
    const { table } = this;
    const { stack } = this.membership.core;
    const base = stack.top;
    try {
      for (let leader = this.find(probe, matcher); leader !== NONE;) {
        for (let e = leader; e !== NONE; e = table.nextInGroup(e)) stack.push(e);
        // A key matches one group, but a probe may match several.
        if (matcher === undefined) return;
        leader = this.matchFrom(table.nextWith(leader), probe, matcher as Matcher);
      }
    } catch (error) {
      // eslint-disable-next-line no-restricted-syntax -- The matches must outlive the call, unless it throws.
      stack.top = base;
      throw error;
    }
  }

  locate(probe: unknown, matcher: unknown, ticket: TicketInternals): void {
    const { hasher } = this;
    if (matcher !== undefined) checkMatcher(matcher);
    const hash = hasher.spread(hasher.hashProbe(probe, matcher));
    ticket.holder = this.matchFrom(this.table.firstWith(hash), probe, matcher);
    ticket.place = ticket.holder === NONE ? ~hash : ticket.holder;
    this.ticketVersion = this.version;
  }

  isAt(entity: Entity, place: number): boolean {
    if (place < 0) return ~this.table.hashOf(entity) === place;
    return this.hasher.equal(keySlot(entity), keySlot(place));
  }

  isSameKey(a: number, b: number): boolean {
    return this.hasher.equal(a, b);
  }

  /** The leader of the group that has the key in a slot, or `NONE`. */
  leaderOf(slot: number, hash: number): Entity {
    const { table, hasher } = this;
    let leader = table.firstWith(hasher.spread(hash));
    while (leader !== NONE && !hasher.equal(slot, keySlot(leader))) leader = table.nextWith(leader);
    return leader;
  }

  listByKey(out: Stack): void {
    const { table, hasher } = this;
    const listed = (this.listed ??= createBits(this.membership.core.capacity));
    out.top = 0;
    try {
      for (let member = this.first(); member !== NONE; member = this.next(member)) {
        if (hasBit(listed, member)) continue;
        const leader = this.leaderOf(keySlot(member), hasher.hash(keySlot(member)));
        for (let e = leader; e !== NONE; e = table.nextInGroup(e)) listOnce(out, listed, e);
        // The user's `equals` may fail to match a key with itself.
        listOnce(out, listed, member);
      }
    } finally {
      for (let i = 0; i < out.top; i++) clearBit(listed, out.items[i]);
    }
  }

  holderOfKey(entity: Entity): Entity {
    this.keys.stage(entity);
    this.search(entity);
    this.hint = SEARCHED + this.membership.core.mutator.depth;
    const { leader } = this;
    return leader !== NONE && this.mustBeUnique(stagedSlot(entity)) ? leader : NONE;
  }

  prepare(entity: Entity, place: number): void {
    // Observers run only inside a new transaction. If none has opened, the search still holds.
    if (place === SEARCHED + this.membership.core.mutator.depth) return;
    this.keys.stage(entity);
    this.search(entity);
    if (place !== NONE && place < SEARCHED) this.checkTicket(entity, place);
    // A member that is placed again leaves its group first, so the next one will lead that group.
    if (this.leader === entity) this.leader = this.table.nextInGroup(entity);
    this.checkUnique(entity, this.leader);
  }

  /** `prepare` for a load, which has staged the key of a non-member. */
  prepareStaged(entity: Entity): void {
    this.search(entity);
    this.checkUnique(entity, this.leader);
  }

  link(entity: Entity): void {
    const { members, table } = this;
    members.add(entity);
    if (members.size > table.bucketCount) table.split();
    this.attach(entity, this.hash, this.leader);
  }

  /**
   * `prepare` and `link` in one, for the fast path of `insert`. Returns `NONE` if it linked the
   * entity, and otherwise the member of a unique set that holds its key.
   */
  linkIfFree(entity: Entity): Entity {
    const { members, table } = this;
    const { numbers, seed } = this.hasher;
    if (numbers === undefined) return this.linkAfterSearch(entity);
    // If no member has the hash, none has the key, so one pass along the chain can link the entity.
    const slot = keySlot(entity);
    this.keys.source.readNumber(entity, numbers, slot);
    // Without `| 0`, V8 converts the entity to a double and back. The hash-set benchmark guards
    // this.
    const isLinked = table.linkLeader(entity | 0, hashNumber(seed, numbers, slot), false);
    if (!isLinked) return this.linkAfterSearch(entity);
    members.add(entity);
    if (members.size > table.bucketCount) table.split();
    this.searchWalks.arrived(entity);
    this.version++;
    return NONE;
  }

  private linkAfterSearch(entity: Entity): Entity {
    const holder = this.holderOfKey(entity);
    if (holder === NONE) this.link(entity);
    return holder;
  }

  unlink(entity: Entity): void {
    this.members.delete(entity);
    this.detach(entity);
    this.keys.release(keySlot(entity));
  }

  prepareUpdate(entity: Entity): void {
    const isChanged = this.restage(entity);
    if (isChanged) this.search(entity);
    // An `equals` that contradicts itself can make a member find itself.
    if (isChanged && this.leader !== entity) this.checkUnique(entity, this.leader);
    else this.leader = UNMOVED;
  }

  commitUpdate(entity: Entity): void {
    if (this.leader === UNMOVED) return;
    this.detach(entity);
    this.attach(entity, this.hash, this.leader);
  }

  sync(): void {
    this.syncer.run();
  }

  /** Reads a member's key again, and returns whether it has changed. If so, it stays staged. */
  restage(entity: Entity): boolean {
    this.keys.stage(entity);
    if (!this.hasher.equal(stagedSlot(entity), keySlot(entity))) return true;
    this.keys.release(stagedSlot(entity));
    return false;
  }

  /** Whether at most one member may have the key in a slot. */
  mustBeUnique(slot: number): boolean {
    return this.isUnique && !this.keys.isNull(slot);
  }

  /** Throws if an entity may not share its staged key with `holder`, which may be `NONE`. */
  checkUnique(entity: Entity, holder: Entity): void {
    if (holder === NONE || !this.mustBeUnique(stagedSlot(entity))) return;
    refuseDuplicate(this.membership.label, this.keys, entity, holder);
  }

  /** Commits an entity's staged key, and links it last in the group of `leader`, or alone. */
  attach(entity: Entity, hash: number, leader: Entity): void {
    if (this.userHashes !== undefined) this.userHashes[entity] = hash;
    this.keys.commit(entity);
    this.table.link(entity, this.hasher.spread(hash), leader);
    this.searchWalks.arrived(entity);
    this.version++;
  }

  detach(entity: Entity): void {
    this.searchWalks.leaving(entity);
    this.table.unlink(entity);
    this.version++;
  }

  transferState(stream: StateStream): void {
    this.members.transferState(stream, stream.rows);
    this.keys.transferState(stream);
    this.table.transferState(stream);
    if (this.userHashes !== undefined) stream.array(this.userHashes, stream.rows);
    this.version = stream.integer(this.version);
  }

  reset(): void {
    this.keys.reset();
    this.table.resize(1);
  }

  /**
   * Members that have equal keys count as one link of a chain, since a look-up skips them together.
   */
  reportHealth(): HealthReport {
    const { table } = this;
    let longest = 0;
    for (let bucket = 0; bucket < table.bucketCount; bucket++) {
      let length = 0;
      for (let e = table.first(bucket); e !== NONE; e = table.next(e)) {
        if (table.isLeader(e)) length++;
      }
      longest = Math.max(longest, length);
    }
    const hint =
      `${longest} different keys share a bucket, so look-ups are slow. Give it a hash that uses ` +
      `every part of the key.`;
    // With a well-distributed hash function, a chain of 16 is all but impossible.
    return { label: "longest chain", value: longest, hint: longest >= 16 ? hint : undefined };
  }

  check(): void {
    checkHashSet(this);
  }

  /** Sets `hash` and `leader` for an entity's staged key. */
  private search(entity: Entity): void {
    this.hash = this.hasher.hash(stagedSlot(entity));
    this.leader = this.leaderOf(stagedSlot(entity), this.hash);
  }

  /** The first leader that matches a probe, among `leader` and the later ones with its hash. */
  private matchFrom(leader: Entity, probe: unknown, matcher: Matcher | undefined): Entity {
    while (leader !== NONE && !this.hasher.matches(probe, matcher, keySlot(leader))) {
      leader = this.table.nextWith(leader);
    }
    return leader;
  }

  /** Throws unless the latest `search` ended at the place that a ticket gave. */
  private checkTicket(entity: Entity, place: number): void {
    const { leader } = this;
    const found = leader === NONE ? ~this.hasher.spread(this.hash) : leader;
    // If observers have changed the set since `insertCommit` began, the place no longer applies.
    if (found !== place && this.ticketVersion === this.version && this.isChecked) {
      fail(
        "WRONG_PLACE",
        `${this.membership.label}: entity ${entity} has the key ${describeKey(this.keys, entity)}, ` +
          `which is not the one that its ticket was issued for. Use insert to find its place.`,
      );
    }
  }
}

/** Pushes an entity on `out`, unless its bit in `listed` says that it is there already. */
function listOnce(out: Stack, listed: Int32Array, entity: Entity): void {
  if (!hasBit(listed, entity)) out.push(entity);
  setBit(listed, entity);
}
