import { NONE, STOP } from "hookwork";
import { describe, expect, test } from "vitest";
import { range, visited } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { bucketsOf, createScene, inBucket } from "./scene.js";

test("each insertion adds at most one bucket, and takes members from at most one other", () => {
  const { set, add } = createScene();
  for (const id of range(1, 100)) {
    const before = bucketsOf(set);
    add(id);
    const after = bucketsOf(set);
    expect(after.length).toBe(id);
    const losers = before.filter((members, b) => members.some((e) => !after[b].includes(e)));
    expect(losers.length).toBeLessThan(2);
  }
});

test("rehash gives the count asked for, or one bucket for each member, and hashes nothing", () => {
  let calls = 0;
  const { set, add } = createScene({ hash: (key) => (calls++, key) });
  add(...range(1, 10));
  const counts = [37, 5000, 0].map((count) => (set.rehash(count), set.bucketCount));
  expect([counts, calls]).toEqual([[37, 5000, 10], 10]);
});

test("the buckets depend on the seed, but not on the capacity or on random numbers drawn", () => {
  const layout = (options, draws = 0) => {
    const { world, set, add } = createScene({}, options);
    for (let i = 0; i < draws; i++) world.random();
    add(...range(1, 40));
    set.rehash(300);
    return bucketsOf(set);
  };
  expect(layout({ seed: 1, capacity: 40 })).toEqual(layout({ seed: 1, capacity: 999 }, 5));
  expect(layout({ seed: 1 })).not.toEqual(layout({ seed: 2 }));
});

test("a bucket, or a count of them, out of range is refused", () => {
  const { set } = createScene();
  for (const bucket of [-1, 1, 0.5, NaN, "0"]) {
    for (const call of [set.bucketSize, set.firstInBucket, set.eachInBucket]) {
      expectError(() => call.call(set, bucket, () => {}), "INVALID_ARGUMENT", "items", "0 to 0");
    }
  }
  for (const count of [-1, 0.5, NaN, 2 ** 40]) {
    expectError(() => set.rehash(count), "INVALID_ARGUMENT");
  }
  expectError(() => set.eachInBucket(0, 3), "INVALID_ARGUMENT");
});

test("only a member has a stored hash and a bucket cursor", () => {
  const { world, set } = createScene();
  expectError(() => set.hashOf(world.spawn()), "NOT_A_MEMBER");
  expectError(() => set.bucketIteratorTo(world.spawn()), "NOT_A_MEMBER");
});

/** Six members with distinct keys in bucket 0 of 8, and one in another bucket. */
function crowdedBucket() {
  const scene = createScene();
  const { set, add } = scene;
  set.rehash(8);
  const ids = range(1, 200);
  add(...ids.filter((id) => set.bucketOf(id) === 0).slice(0, 6));
  add(ids.find((id) => set.bucketOf(id) === 1));
  return { ...scene, members: inBucket(set, 0) };
}

describe.each([
  ["eachInBucket", (set) => (visit) => set.eachInBucket(0, visit)],
  [
    "for...of on a bucket cursor",
    (set) => (visit) => {
      for (const e of set.bucketIteratorTo(set.firstInBucket(0))) if (visit(e) === STOP) break;
    },
  ],
])("%s", (_, walkOf) => {
  test("visits what the bucket had, while the table grows and is rehashed", () => {
    const { set, add, members } = crowdedBucket();
    const disturb = (_, i) => (add(...range(10 * i, 10 * i + 9)), set.rehash(i % 2 ? 0 : 999));
    expect(visited(walkOf(set), disturb)).toEqual(members);
  });

  test("skips members that leave, come back or are re-keyed, and can stop", () => {
    const { world, Item, set, members } = crowdedBucket();
    const disturb = (_, i) => {
      if (i > 0) return STOP;
      world.destroy(members[1]);
      set.erase(members[2]);
      set.insert(members[2]);
      world.set(members[3], Item, { id: -1 });
    };
    expect(visited(walkOf(set), disturb)).toEqual([members[0], members[4]]);
  });
});

test("a bucket cursor stops at the ends of its bucket, and comes back", () => {
  const { set, members } = crowdedBucket();
  const cursor = set.bucketIteratorTo(members[0]);
  expect([cursor.prev(), cursor.prev()]).toEqual([NONE, NONE]);
  expect(range(0, 7).map(() => cursor.next())).toEqual([...members, NONE, NONE]);
  expect(range(0, 5).map(() => cursor.prev())).toEqual(members.toReversed());
});

test("a bucket cursor follows its entity through a rehash", () => {
  const { set, members } = crowdedBucket();
  const cursor = set.bucketIteratorTo(members[2]);
  set.rehash(100_000);
  expect([...cursor]).toEqual([members[2]]);
  expect(cursor.next()).toBe(NONE);
  expect(cursor.prev()).toBe(members[2]);
  set.rehash(8);
  expect([...cursor]).toEqual(members.slice(2));
});

test("a bucket cursor erases, past whatever observers erase, and is stale after other erasures", () => {
  const { world, set, members } = crowdedBucket();
  world.onRemove(set, (e) => e === members[3] && set.erase(members[4]));
  const cursor = set.bucketIteratorTo(members[3]);
  expect([cursor.erase(), cursor.erase(), cursor.prev()]).toEqual([members[5], NONE, members[2]]);
  set.erase(members[2]);
  expectError(() => cursor.next(), "STALE_CURSOR");
});
