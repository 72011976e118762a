import type { HashTable } from "../../algorithms/hash-table.js";
import { hashNumber } from "../../algorithms/hash.js";
import { fail } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { MAX_ENTITY, NONE, type Entity } from "../../world/entities/entity.js";
import { Walks } from "../../world/queries/walks.js";
import type { ContainerMembership } from "../common/context.js";
import { AscendingStructure, type Uniqueness } from "../common/structure.js";
import { keySlot, PROBE, stagedSlot, type Keys } from "../keys/keys.js";
import { describeKey, refuseDuplicate, type LookupStructure } from "../keys/lookup-structure.js";
import type { TicketInternals } from "../keys/ticket.js";
import { checkHashes } from "./hash-check.js";
import { checkMatcher, type Hasher, type Matcher } from "./hasher.js";
import { Regroup } from "./hash-sync.js";

// A place is `NONE` for a search, or `SEARCHED`, or what a ticket found: the leader of its key's
// group or, for a free key, the complement of its hash. None names a bucket, so all survive a rehash.
/** Where `holderOfKey` found that the entity goes. The depth of callbacks then is added to it. */
const SEARCHED = MAX_ENTITY + 1;

/** In place of the leader to join, for a member whose key has not changed. */
const UNMOVED = -1;

/** The members of a hash set: in a table by their keys, and in a bitset for walks. */
export class HashStructure extends AscendingStructure implements LookupStructure, Uniqueness {
  readonly savedAs = "hash";
  readonly keys: Keys;
  readonly uniqueness: Uniqueness | undefined;
  /** The walks by key or by bucket. To them a new key is a move, and a new bucket is not. */
  readonly searchWalks: Walks;
  hint = NONE;
  version = 0;
  /** Whether a ticket's place goes unchecked. */
  isTrusting = false;
  /** Each member's hash before it was spread, if the user's function gave it. */
  private readonly userHashes: Int32Array | undefined;
  private readonly regroup: Regroup;
  /** The hash of the prepared entity, and the leader of the group that it joins, if any. */
  private hash = 0;
  private leader = NONE;
  /** The version of the latest ticket. */
  private ticketVersion = 0;

  constructor(
    readonly membership: ContainerMembership,
    readonly table: HashTable,
    readonly hasher: Hasher,
    private readonly isUnique: boolean,
  ) {
    super(membership.core.capacity);
    const { core } = membership;
    this.keys = hasher.keys;
    this.uniqueness = isUnique ? this : undefined;
    this.searchWalks = new Walks(core, table);
    this.userHashes = hasher.userHash && new Int32Array(core.capacity + 1);
    this.regroup = new Regroup(this, core);
  }

  hashOf(entity: Entity): number {
    return this.userHashes?.[entity] ?? this.table.hashOf(entity);
  }

  find(probe: unknown, matcher: unknown): Entity {
    const { plain, seed } = this.hasher;
    if (plain === undefined || matcher !== undefined) return this.findOther(probe, matcher);
    this.keys.source.probeNumber(probe, plain, PROBE);
    return this.table.findNumber(hashNumber(seed, plain, PROBE), plain, PROBE);
  }

  private findOther(probe: unknown, matcher: unknown): Entity {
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
      stack.top = base;
      throw error;
    }
  }

  locate(probe: unknown, matcher: unknown, stub: TicketInternals): void {
    const { hasher } = this;
    if (matcher !== undefined) checkMatcher(matcher);
    const hash = hasher.spread(hasher.hashProbe(probe, matcher));
    stub.holder = this.matchFrom(this.table.firstWith(hash), probe, matcher);
    stub.place = stub.holder === NONE ? ~hash : stub.holder;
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

  holderOfKey(entity: Entity): Entity {
    this.keys.stage(entity);
    this.search(entity);
    this.hint = SEARCHED + this.membership.core.mutator.depth;
    const { leader } = this;
    return leader !== NONE && this.mayNotRepeat(stagedSlot(entity)) ? leader : NONE;
  }

  prepare(entity: Entity, place: number): void {
    // A change with observers runs one deeper, so at the same depth none has outdated the search.
    if (place === SEARCHED + this.membership.core.mutator.depth) return;
    this.keys.stage(entity);
    this.search(entity);
    if (place !== NONE && place < SEARCHED) this.honourTicket(entity, place);
    // A member that is placed anew leaves its group first.
    if (this.leader === entity) this.leader = this.table.nextInGroup(entity);
    this.checkVacant(entity, this.leader);
  }

  /** `prepare` for a non-member whose key is staged. */
  prepareStaged(entity: Entity): void {
    this.search(entity);
    this.checkVacant(entity, this.leader);
  }

  link(entity: Entity): void {
    const { members, table } = this;
    members.add(entity);
    if (members.size > table.bucketCount) table.split();
    this.attach(entity, this.hash, this.leader);
  }

  /** Links a non-member and returns `NONE`, or else returns the member that holds its key. */
  linkIfFree(entity: Entity): Entity {
    const { members, table } = this;
    const { plain, seed } = this.hasher;
    if (plain === undefined) return this.linkAfterSearch(entity);
    // A number with a new hash needs no search besides that for its place in the chain.
    const slot = keySlot(entity);
    this.keys.source.readNumber(entity, plain, slot);
    // Without `| 0`, V8 stores it by way of a double. The hash-set benchmark guards this.
    const isLinked = table.linkLeader(entity | 0, hashNumber(seed, plain, slot), false);
    if (!isLinked) return this.linkAfterSearch(entity);
    members.add(entity);
    if (members.size > table.bucketCount) table.split();
    this.searchWalks.arrived(entity);
    this.version++;
    return NONE;
  }

  private linkAfterSearch(entity: Entity): Entity {
    this.keys.stage(entity);
    this.search(entity);
    if (this.leader !== NONE && this.mayNotRepeat(stagedSlot(entity))) return this.leader;
    this.link(entity);
    return NONE;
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
    if (isChanged && this.leader !== entity) this.checkVacant(entity, this.leader);
    else this.leader = UNMOVED;
  }

  commitUpdate(entity: Entity): void {
    if (this.leader === UNMOVED) return;
    this.detach(entity);
    this.attach(entity, this.hash, this.leader);
  }

  sync(): void {
    this.regroup.run();
  }

  /** Stages a member's key, and says whether it has changed. */
  restage(entity: Entity): boolean {
    this.keys.stage(entity);
    if (!this.hasher.equal(stagedSlot(entity), keySlot(entity))) return true;
    this.keys.release(stagedSlot(entity));
    return false;
  }

  /** Whether the key in a slot must have one holder at most. */
  mayNotRepeat(slot: number): boolean {
    return this.isUnique && !this.keys.isNull(slot);
  }

  /** Throws if an entity may not share its staged key with `holder`, which may be `NONE`. */
  checkVacant(entity: Entity, holder: Entity): void {
    if (holder === NONE || !this.mayNotRepeat(stagedSlot(entity))) return;
    refuseDuplicate(this.membership.label, this.keys, entity, holder);
  }

  /** Puts an entity in the table with its staged key, after the group of `leader` if any. */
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

  check(): void {
    checkHashes(this);
  }

  /** Finds where an entity's staged key goes. */
  private search(entity: Entity): void {
    this.hash = this.hasher.hash(stagedSlot(entity));
    this.leader = this.leaderOf(stagedSlot(entity), this.hash);
  }

  /** The first that matches, among `leader` and the later leaders with its hash. */
  private matchFrom(leader: Entity, probe: unknown, matcher: Matcher | undefined): Entity {
    while (leader !== NONE && !this.hasher.matches(probe, matcher, keySlot(leader))) {
      leader = this.table.nextWith(leader);
    }
    return leader;
  }

  /** Throws unless the search has ended where a ticket said that it would. */
  private honourTicket(entity: Entity, place: number): void {
    const { leader } = this;
    const found = leader === NONE ? ~this.hasher.spread(this.hash) : leader;
    // If observers have changed the container since the commit began, the place means nothing.
    if (found !== place && this.ticketVersion === this.version && !this.isTrusting) {
      fail(
        "WRONG_PLACE",
        `${this.membership.label}: entity ${entity} has the key ${describeKey(this.keys, entity)}, ` +
          `which is not the one that its ticket was issued for. Use insert to find its place.`,
      );
    }
  }
}
