import { NONE, type SequenceContainer, type World } from "hookwork";
import { expect } from "vitest";
import { sortedBy, without } from "../../support/collections.js";
import { pick } from "../../support/property.js";

const rankOf = (e: number) => (e * 7) % 4;
const byRank = (a: number, b: number) => rankOf(a) - rankOf(b);

/** A list, and the array that it should equal. */
export class Side {
  members: number[] = [];
  /** Since a walk began: those that have left or moved, and whether a sort may have moved any. */
  readonly moved = new Set<number>();
  wasSorted = false;
  /** The side whose hook it shares. */
  rival: Side | undefined;

  constructor(readonly list: SequenceContainer) {}

  drop(entities: number[]) {
    this.members = without(this.members, ...entities);
    for (const e of entities) this.moved.add(e);
  }

  put(at: number, entities: number[]) {
    this.drop(entities);
    this.rival?.drop(entities);
    const index = at === NONE ? this.members.length : this.members.indexOf(at);
    this.members.splice(index, 0, ...entities);
  }

  /** A run of members, which is empty only if the list is. */
  range(x: number, y: number) {
    const start = x % (this.members.length || 1);
    return this.members.slice(start, start + 1 + (y % 4));
  }

  placeOutside(entities: number[], roll: number) {
    return pick([NONE, ...without(this.members, ...entities)], roll);
  }
}

export interface Turn {
  world: World;
  living: number[];
  own: Side;
  other: Side;
  rolls: number[];
}

/** Some living entities. Safe mode would refuse those that `excluded` has. */
function someOf({ living, rolls }: Turn, ...excluded: (Side | undefined)[]) {
  const barred = excluded.flatMap((side) => (side?.list.mode === "safe" ? side.members : []));
  const picked = rolls.flatMap((roll) => [pick(living, roll), pick(living, roll >> 4)]);
  return without([...new Set(picked)], ...barred);
}

function spliceFrom(source: Side, { own, rolls: [x, y, z] }: Turn) {
  const range = source.range(x, y);
  const at = own.placeOutside(range, z);
  const last = range.at(-1) ?? NONE;
  expect(own.list.splice(at, source.list, range[0] ?? NONE, last)).toBe(range.length);
  if (source === own && (own.members[own.members.indexOf(last) + 1] ?? NONE) === at) return;
  source.drop(range);
  own.put(at, range);
}

/** Each makes one call on a list, and the same change to the arrays. */
export const OPERATIONS: Record<string, (turn: Turn) => void> = {
  splice: (turn) => spliceFrom(turn.other, turn),
  spliceWithin: (turn) => spliceFrom(turn.own, turn),
  insertRange(turn) {
    const { own, rolls } = turn;
    const entities = someOf(turn, own, own.rival);
    const at = own.placeOutside(entities, rolls[0]);
    own.list.insertRange(at, entities);
    own.put(at, entities);
  },
  assign(turn) {
    const { own } = turn;
    const entities = someOf(turn, own.rival);
    own.list.assign(entities);
    own.drop(own.members);
    own.put(NONE, entities);
  },
  merge({ own, other }) {
    const comers = other.members;
    own.list.merge(other.list, byRank);
    other.drop(comers);
    own.drop(comers);
    const stayers = [...own.members];
    for (const e of comers) {
      while (stayers.length > 0 && byRank(e, stayers[0]) >= 0) stayers.shift();
      own.put(stayers[0] ?? NONE, [e]);
    }
  },
  swap({ own, other }) {
    own.list.swap(other.list);
    const [mine, theirs] = [own.members, other.members];
    own.drop(mine);
    other.drop(theirs);
    own.put(NONE, theirs);
    other.put(NONE, mine);
  },
  sort({ own }) {
    own.list.sort(byRank);
    const sorted = sortedBy(own.members, rankOf);
    own.wasSorted ||= String(sorted) !== String(own.members);
    own.members = sorted;
  },
  reverse({ own }) {
    own.list.reverse();
    if (own.members.length > 1) own.put(NONE, [...own.members].reverse());
  },
  rotate({ own, rolls: [x] }) {
    const count = (x % 21) - 10;
    own.list.rotate(count);
    const steps = count % (own.members.length || 1);
    if (steps > 0) own.put(NONE, own.members.slice(0, steps));
    if (steps < 0) own.put(own.members[0], own.members.slice(steps));
  },
  swapMembers({ own, rolls: [x, y] }) {
    if (own.members.length === 0) return;
    const [a, b] = [pick(own.members, x), pick(own.members, y)];
    own.list.swapMembers(a, b);
    own.members = own.members.map((e) => (e === a ? b : e === b ? a : e));
    if (a !== b) own.moved.add(a).add(b);
  },
  unique({ own }) {
    const repeats = own.members.filter((e, i, all) => i > 0 && byRank(all[i - 1], e) === 0);
    expect(own.list.unique((a, b) => byRank(a, b) === 0)).toBe(repeats.length);
    own.drop(repeats);
  },
  eraseRange({ own, rolls: [x, y] }) {
    const range = own.range(x, y);
    expect(own.list.eraseRange(range[0] ?? NONE, range.at(-1) ?? NONE)).toBe(range.length);
    own.drop(range);
  },
  insertAfter(turn) {
    const { own, rolls } = turn;
    const [e] = someOf(turn, own, own.rival);
    if (e === undefined) return;
    const at = own.placeOutside([e], rolls[1]);
    own.list.insertAfter(at, e);
    const rest = without(own.members, e);
    own.put(rest[rest.indexOf(at) + 1] ?? NONE, [e]);
  },
  destroy({ world, living, own, other, rolls: [x] }) {
    if (living.length === 1) return;
    const [e] = living.splice(x % living.length, 1);
    for (const side of [own, other]) {
      if (side.list.mode === "safe") side.list.erase(e);
      side.drop([e]);
    }
    world.destroy(e);
  },
};
