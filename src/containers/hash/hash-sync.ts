import { clearBit, createBits, hasBit, setBit } from "../../algorithms/bits.js";
import type { Stack } from "../../algorithms/stack.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerContext } from "../common/context.js";
import { stagedSlot } from "../keys/keys.js";
import type { HashStructure } from "./hash-structure.js";

// A move is three items on the stack: the member, its new hash, and the leader that it will join.
const MOVE = 3;
const HASH = 1;
const LEADER = 2;

/**
 * The `sync` of a hash set. It plans every move first, which runs all the user's code and changes
 * nothing, and then makes them. O(n).
 */
export class Regroup {
  private readonly stack: Stack;
  /** The members whose keys have changed. */
  private readonly movers: Int32Array;

  constructor(
    private readonly structure: HashStructure,
    core: ContainerContext,
  ) {
    this.stack = core.stack;
    this.movers = createBits(core.capacity);
  }

  run(): void {
    const { structure, stack, movers } = this;
    const base = stack.top;
    let end = base;
    try {
      for (let e = structure.first(); e !== NONE; e = structure.next(e)) {
        if (!structure.restage(e)) continue;
        const hash = structure.hasher.hash(stagedSlot(e));
        stack.push(e);
        stack.push(hash);
        stack.push(NONE);
        setBit(movers, e);
        end += MOVE;
      }
      this.findLeaders(base, end);
      const { items } = stack;
      for (let i = base; i < end; i += MOVE) structure.detach(items[i]);
      for (let i = base; i < end; i += MOVE) {
        structure.attach(items[i], items[i + HASH], items[i + LEADER]);
      }
    } finally {
      for (let i = base; i < end; i += MOVE) clearBit(movers, stack.items[i]);
      stack.top = base;
    }
  }

  /** Movers may share a new key, so the first move to each goes in a small table above the moves. */
  private findLeaders(base: number, end: number): void {
    const { structure, stack } = this;
    const mask = (1 << (32 - Math.clz32(end - base))) - 1;
    stack.reserve(mask + 1).fill(-1, end, end + mask + 1);
    stack.top += mask + 1;
    for (let move = base; move < end; move += MOVE) {
      const entity = stack.items[move];
      const hash = stack.items[move + HASH];
      let at = structure.hasher.spread(hash) & mask;
      while (stack.items[end + at] >= 0 && !this.haveOneKey(move, stack.items[end + at])) {
        at = (at + 1) & mask;
      }
      const first = stack.items[end + at];
      if (first < 0) stack.items[end + at] = move;
      const leader =
        first < 0
          ? this.firstToStay(structure.leaderOf(stagedSlot(entity), hash))
          : stack.items[first + LEADER] || stack.items[first];
      structure.checkVacant(entity, leader);
      stack.items[move + LEADER] = leader;
    }
  }

  private haveOneKey(a: number, b: number): boolean {
    const { items } = this.stack;
    if (items[a + HASH] !== items[b + HASH]) return false;
    return this.structure.hasher.equal(stagedSlot(items[a]), stagedSlot(items[b]));
  }

  /** Who will lead a group once the movers have left it, or `NONE`. */
  private firstToStay(leader: Entity): Entity {
    while (hasBit(this.movers, leader)) leader = this.structure.table.nextInGroup(leader);
    return leader;
  }
}
