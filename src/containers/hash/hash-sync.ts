import type { AscendingSet } from "../../algorithms/ascending-set.js";
import { clearBit, createBits, hasBit, setBit } from "../../algorithms/bits.js";
import type { HashTable } from "../../algorithms/hash-table.js";
import type { Stack } from "../../algorithms/stack.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerContext } from "../common/context.js";
import { stagedSlot } from "../keys/keys.js";
import type { Hasher } from "./hasher.js";

/** What a sync needs of a `HashStructure`. That class documents each of these. */
interface Syncable {
  readonly members: AscendingSet;
  readonly table: HashTable;
  readonly hasher: Hasher;
  restage(entity: Entity): boolean;
  leaderOf(slot: number, hash: number): Entity;
  checkUnique(entity: Entity, holder: Entity): void;
  attach(entity: Entity, hash: number, leader: Entity): void;
  detach(entity: Entity): void;
}

// A move is three items on the stack: the member, its new hash, and the leader of the group that it
// will join, which is `NONE` if it starts a group.
const MOVE_STRIDE = 3;
const HASH = 1;
const LEADER = 2;

/**
 * The `sync` of a hash set. It first plans every move, which runs all the user's code and changes
 * no link, and then makes the moves. So if any key is refused, no member moves. O(n).
 */
export class HashSync {
  private readonly stack: Stack;
  /** A bit for each member whose key has changed. All are clear between syncs. */
  private readonly moving: Int32Array;

  constructor(
    private readonly structure: Syncable,
    core: ContainerContext,
  ) {
    this.stack = core.stack;
    this.moving = createBits(core.capacity);
  }

  run(): void {
    this.stack.scoped(this.planAndMove);
  }

  private readonly planAndMove = (base: number): void => {
    const { structure, stack, moving } = this;
    const { members } = structure;
    let end = base;
    try {
      for (let e = members.first(); e !== NONE; e = members.next(e)) {
        if (!structure.restage(e)) continue;
        const hash = structure.hasher.hash(stagedSlot(e));
        stack.push(e);
        stack.push(hash);
        stack.push(NONE);
        setBit(moving, e);
        end += MOVE_STRIDE;
      }
      this.findLeaders(base, end);
      const { items } = stack;
      for (let i = base; i < end; i += MOVE_STRIDE) structure.detach(items[i]);
      for (let i = base; i < end; i += MOVE_STRIDE) {
        structure.attach(items[i], items[i + HASH], items[i + LEADER]);
      }
    } finally {
      for (let i = base; i < end; i += MOVE_STRIDE) clearBit(moving, stack.items[i]);
    }
  };

  /**
   * Fills in the leader of each move from `base` to `end`. Several members may move to a key that
   * the set does not have yet. To find those, the first move to each key is entered in a temporary
   * hash table with linear probing. It lies on the stack above the moves, and -1 marks an empty
   * entry.
   */
  private findLeaders(base: number, end: number): void {
    const { structure, stack } = this;
    const mask = (1 << (32 - Math.clz32(end - base))) - 1;
    stack.reserve(mask + 1).fill(-1, end, end + mask + 1);
    stack.top += mask + 1;
    for (let move = base; move < end; move += MOVE_STRIDE) {
      const entity = stack.items[move];
      const hash = stack.items[move + HASH];
      let at = structure.hasher.spread(hash) & mask;
      while (stack.items[end + at] >= 0 && !this.haveEqualKeys(move, stack.items[end + at])) {
        at = (at + 1) & mask;
      }
      const first = stack.items[end + at];
      if (first < 0) stack.items[end + at] = move;
      // A later move to a key joins the group that the first one joins or starts.
      const leader =
        first < 0
          ? this.firstToStay(structure.leaderOf(stagedSlot(entity), hash))
          : stack.items[first + LEADER] || stack.items[first];
      structure.checkUnique(entity, leader);
      stack.items[move + LEADER] = leader;
    }
  }

  private haveEqualKeys(a: number, b: number): boolean {
    const { items } = this.stack;
    if (items[a + HASH] !== items[b + HASH]) return false;
    return this.structure.hasher.equal(stagedSlot(items[a]), stagedSlot(items[b]));
  }

  /** The member that will lead a group once the moving members have left it, or `NONE`. */
  private firstToStay(leader: Entity): Entity {
    while (hasBit(this.moving, leader)) leader = this.structure.table.nextInGroup(leader);
    return leader;
  }
}
