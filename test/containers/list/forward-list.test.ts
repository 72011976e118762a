import { ForwardList, NONE, not, World } from "hookwork";
import { expect, test } from "vitest";
import { internalsOf } from "../../../src/base/internals.js";
import { range } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { spawnSome } from "../../support/worlds.js";
import { setUp } from "./scene.js";

test("eraseAfter returns the member that it erased, or NONE after the last", () => {
  const { world, list, holds } = setUp(ForwardList);
  const forward = list as ForwardList;
  expect([4, 4, NONE].map((at) => forward.eraseAfter(at))).toEqual([5, NONE, 1]);
  expect(forward.eraseAfterAndDispose(2, world.destroy)).toBe(3);
  expectError(() => forward.eraseAfter(6), "NOT_A_MEMBER", "Entity 6");
  holds([2, 4]);
  expect(world.isAlive(3)).toBe(false);
});

const SIZE = 600;
const byNumber = (a: number, b: number) => a - b;

/** A long list, which counts the links that it reads. */
function setUpLong() {
  const world = new World({ capacity: 2 * SIZE });
  const [list, other] = ["list", "other"].map((tag) => new ForwardList(world, tag));
  spawnSome(world, SIZE, list);
  return { world, list, other, count: countReads(list) };
}

function countReads(list: ForwardList) {
  const count = { reads: 0 };
  const { structure } = internalsOf(list);
  const get = (links: Int32Array, key: string) => (count.reads++, links[key]);
  const set = (links: Int32Array, key: string, value: number) => Reflect.set(links, key, value);
  Reflect.set(structure, "links", new Proxy(Reflect.get(structure, "links"), { get, set }));
  return count;
}

test.each<[string, (scene: ReturnType<typeof setUpLong>) => unknown]>([
  ["destroying in a walk", ({ world, list }) => list.each((e) => e % 3 && world.destroy(e))],
  ["moving in a walk", ({ list }) => list.each((e) => e % 2 || list.pushBack(e))],
  [
    "erasing the next member and then the current one",
    ({ list }) => list.each((e) => e % 3 === 2 && list.erase(e + 1) && list.erase(e)),
  ],
  [
    "erasing after the current member and then that",
    ({ list }) => list.each((e) => e % 3 === 2 && list.eraseAfter(e) && list.erase(e)),
  ],
  [
    "erasing through a cursor",
    ({ list }) => {
      for (const cursor = list.iteratorTo(1); cursor.next() !== NONE;) cursor.erase();
    },
  ],
  [
    "eraseAfter from back to front",
    ({ list }) => range(1, SIZE / 2).forEach((i) => list.eraseAfter(SIZE + 1 - 2 * i)),
  ],
  ["clear", ({ list }) => list.clear()],
  ["check", ({ list }) => list.check()],
  ["world.clear", ({ world }) => world.clear()],
  ["world.clear in descending order", ({ world, list }) => (list.reverse(), world.clear())],
  ["rotate", ({ list }) => list.rotate(-SIZE / 2)],
  [
    "sort in a walk",
    ({ list }) => list.each((e) => e > 1 || list.sort((a, b) => (a % 3) - (b % 3))),
  ],
  ["unique", ({ list }) => list.unique((a, b) => b - a < 2)],
  ["splice within the list", ({ list }) => list.splice(100, list, 300, 500)],
  [
    "splice out and back",
    ({ list, other }) => other.splice(NONE, list, 100, 300) && list.splice(500, other),
  ],
  [
    "merge and swap",
    ({ list, other }) => {
      list.removeAndDisposeIf((e) => e % 2, other.pushBack.bind(other));
      list.merge(other, byNumber);
      list.swap(other);
    },
  ],
])("%s reads a few links for each member", (_, work) => {
  const scene = setUpLong();
  work(scene);
  expect(scene.count.reads).toBeLessThan(20 * SIZE);
  scene.world.check();
});

test("a splice into a list whose where takes the entities in reads a few links for each", () => {
  const { world, list: source, other } = setUpLong();
  const target = new ForwardList(world, "target", { where: [not(source)] });
  spawnSome(world, SIZE, other);
  const count = countReads(target);
  expect(target.splice(target.first(), source)).toBe(SIZE);
  expect(count.reads).toBeLessThan(20 * SIZE);
  expect([...target]).toEqual(range(1, 2 * SIZE));
});

test("observers may read and change a long list while the world is cleared", () => {
  const { world, list } = setUpLong();
  list.sort((a, b) => ((a * 37) % 101) - ((b * 37) % 101));
  const stop = world.onRemove(list, (e) => {
    if (e % 100 !== 0) return;
    list.rotate(-3);
    list.check();
  });
  world.clear();
  stop();
  expect(spawnSome(world, 3, list)).toEqual([...list]);
  world.check();
});
