import fc from "fast-check";
import { Hook, List, NONE, World, type ContainerOptions } from "hookwork";
import { expect, test } from "vitest";
import { expectMembers } from "../../support/members.js";
import { die, forAll, PATIENT, upTo } from "../../support/property.js";
import { spawnSome } from "../../support/worlds.js";
import { OPERATIONS, Side } from "./model.js";
import { LISTS } from "./scene.js";

const OPTIONS: ContainerOptions[] = [{}, { mode: "safe" }, { mode: "unchecked" }, { where: [] }];
const twice = <Item>(item: fc.Arbitrary<Item>) => fc.tuple(item, item);
const layouts = fc.record({
  kinds: twice(fc.constantFrom(...LISTS)),
  options: twice(fc.constantFrom(...OPTIONS)),
  sharedMode: fc.constantFrom(undefined, undefined, "auto-unlink" as const, "safe" as const),
  isWatched: fc.boolean(),
});
const moves = fc.record({
  name: fc.constantFrom(...Object.keys(OPERATIONS)),
  side: fc.nat(1),
  rolls: fc.tuple(die, die, die),
});
type Sample<Of> = Of extends fc.Arbitrary<infer Value> ? Value : never;

function setUp({ kinds, options, sharedMode, isWatched }: Sample<typeof layouts>) {
  const world = new World({ capacity: 14 });
  const living = spawnSome(world, 14);
  const hook = sharedMode && new Hook(world, "state", { mode: sharedMode });
  const sides = kinds.map(
    (Kind, i) => new Side(new Kind(world, `l${i}`, hook ? { hook } : options[i])),
  );
  sides.forEach((side, i) => {
    side.rival = hook && sides[1 - i];
    side.members = i === 0 ? living.slice(0, 8) : living.slice(hook ? 8 : 6, 12);
    side.list.assign(side.members);
  });
  // What the observers have been told must add up to the members.
  const heard = sides.map(({ list, members }) => {
    const set = new Set(members);
    if (isWatched) world.onAdd(list, (e) => expect(set.size).toBe(set.add(e).size - 1));
    if (isWatched) world.onRemove(list, (e) => expect(set.delete(e)).toBe(true));
    return set;
  });
  function play({ name, side, rolls }: Sample<typeof moves>) {
    OPERATIONS[name]({ world, living, own: sides[side], other: sides[1 - side], rolls });
    world.check();
    sides.forEach(({ list, members }, i) => {
      expectMembers(list, members);
      if (isWatched) expect(heard[i].size).toBe(members.length);
    });
  }
  return { world, sides, play };
}

test("any run of calls on two lists gives the order of two arrays", PATIENT, () => {
  forAll(fc.tuple(layouts, upTo(25, moves)), 200, ([layout, script]) => {
    script.forEach(setUp(layout).play);
  });
});

test("a walk visits exactly those that calls inside it have not moved", PATIENT, () => {
  const ways = fc.constantFrom("forward", "backward", "bounded");
  forAll(fc.tuple(layouts, ways, upTo(4, moves)), 800, ([layout, way, script]) => {
    const { sides, play } = setUp(layout);
    const [side] = sides;
    const { list, moved } = side;
    const isBackward = way === "backward" && list instanceof List;
    const due = way === "bounded" ? side.members.slice(1, 6) : [...side.members];
    if (isBackward) due.reverse();
    const skipMoved = (upTo: number) => {
      while (due.length > 0 && due[0] !== upTo) {
        expect(moved.has(due.shift()!) || side.wasSorted).toBe(true);
      }
    };
    let step = 0;
    const visit = (e: number) => {
      skipMoved(e);
      expect([due.shift(), moved.has(e)]).toEqual([e, false]);
      if (way === "bounded") side.drop([e]);
      if (step < script.length) play(script[step++]);
    };
    if (way === "bounded") list.eraseRangeAndDispose(due[0], due[4], visit);
    else if (isBackward) list.eachReverse(visit);
    else list.each(visit);
    skipMoved(NONE);
  });
});

test("observers that reorder and transfer in the middle of a transfer lose no one", PATIENT, () => {
  const calls = upTo(12, fc.tuple(fc.nat(5), fc.nat(1)));
  forAll(fc.tuple(layouts, calls), 200, ([layout, script]) => {
    const { world, sides } = setUp({ ...layout, isWatched: false });
    const lists = sides.map((side) => side.list);
    // An observer can take an entity that is in both lists out of the one that it is not leaving.
    const mayOverlap = layout.isWatched || layout.options.some((options) => options.where);
    if (!mayOverlap) lists[1].removeIf((e) => lists[0].has(e));
    const everyone = () => new Set(lists.flatMap((list) => [...list]));
    const before = everyone();
    const pending = [...script];
    function playNext() {
      const [call, i] = pending.shift() ?? [];
      if (call === undefined || i === undefined) return;
      const [list, other] = [lists[i], lists[1 - i]];
      if (call === 0) list.swap(other);
      else if (call === 1) list.merge(other, (a, b) => a - b);
      else if (call === 2) list.splice(NONE, other);
      else if (call === 3) list.splice(list.first(), other, other.last());
      else if (call === 4) list.reverse();
      else list.sort((a, b) => (a % 3) - (b % 3));
      world.check();
    }
    const react = (e: number) => {
      // The one refusal that the script can earn: a place inside the range.
      const [call, i] = pending[0] ?? [];
      if (call === 3 && lists[i].first() === lists[1 - i].last()) pending.shift();
      else if (e % 2 === 0) playNext();
    };
    for (const list of lists) world.onAdd(list, react);
    for (const list of lists) world.onRemove(list, react);
    while (pending.length > 0) react(0);
    if (!mayOverlap) expect(everyone()).toEqual(before);
  });
});
