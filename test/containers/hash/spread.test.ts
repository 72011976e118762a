import { expect, test } from "vitest";
import { range } from "../../support/collections.js";
import { createScene } from "./scene.js";

const COUNT = 4096;

/** The mean number of other keys in a key's bucket. A random hash gives 1, give or take 0.03. */
function crowding(options, keyFor: (i: number) => unknown, seed: number) {
  const { set } = createScene({ key: () => 0, ...options }, { seed });
  set.rehash(COUNT);
  const sizes = new Int32Array(COUNT);
  let pairs = 0;
  for (let i = 0; i < COUNT; i++) pairs += sizes[set.bucketOf(keyFor(i))]++;
  return (2 * pairs) / COUNT;
}

const NUMBERS = {
  "consecutive integers": (i) => i - 2000,
  "multiples of 1,024": (i) => 1024 * i,
  "multiples of 2^19": (i) => 2 ** 19 * i,
  "binary fractions": (i) => i / COUNT,
  "decimal fractions": (i) => i / 10,
  "consecutive integers above 2^32": (i) => 2 ** 40 + i,
  "multiples of 2^32": (i) => 2 ** 32 * i,
  "integers whose halves are equal": (i) => (2 ** 32 + 1) * i,
};
const OTHERS = {
  "strings with a long common prefix": (i) => "assets/levels/".repeat(20) + i,
  "strings with a long common suffix": (i) => i + ".sprite".repeat(20),
  "strings that differ in high bits": (i) => String.fromCharCode((i & 63) << 10, (i >> 6) << 10),
  "the cells of a square": (i) => [i & 63, i >> 6],
  "the cells of a diagonal": (i) => [i, i],
  "names with fractions": (i) => [`team${i & 63}`, (i >> 6) / 4],
};

test.each(Object.entries({ ...NUMBERS, ...OTHERS }))("the default hash spreads %s", (_, keyFor) => {
  for (const seed of [0, 1, 0.5]) expect(crowding({}, keyFor, seed)).toBeLessThan(1.15);
});

test.each(Object.entries(NUMBERS))("a user's hash is spread when it gives %s", (_, keyFor) => {
  expect(crowding({ hash: (key) => key }, keyFor, 0)).toBeLessThan(1.15);
});

test("composite keys of columns are spread", () => {
  const { set } = createScene((Item) => ({ key: [Item.id, Item.weight] }));
  const hashes = range(0, COUNT - 1).map((i) => set.hash([i & 63, i >> 6]) % COUNT);
  // A random hash fills 1 - 1/e of the buckets.
  expect(new Set(hashes).size / COUNT).toBeGreaterThan(0.6);
});

test.each([1, 5])("with %d keys among thousands of members, a call compares once", (keys) => {
  let calls = 0;
  const equals = (a, b) => (calls++, a === b);
  const { world, set, add } = createScene({ hash: (key) => key, equals }, { capacity: COUNT });
  const members = add(...range(1, COUNT).map((i) => i % keys));
  for (const id of range(keys, COUNT)) set.find(id);
  expect(set.count(0)).toBe(Math.floor(COUNT / keys));
  members.forEach(world.destroy);
  expect(calls).toBeLessThanOrEqual(COUNT);
});
