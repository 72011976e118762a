import { HashSet, u8 } from "hookwork";
import { describe, expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { checkedWorld } from "../../support/worlds.js";
import { createOrdered, ORDERED } from "../ordered/kinds.js";

// A probe here is a valid key as well, so a matcher that was ignored would erase the wrong members.
const tensOf = (key: number) => Math.floor(key / 10);
const compare = (tens: number, key: number) => tens - tensOf(key);
const matcher = { hash: (tens: number) => tens, equals: (tens, key) => tens === tensOf(key) };
const KEYS = [1, 2, 11, 12, 21, 31];

function setUp(Kind) {
  const world = checkedWorld({ capacity: 8 });
  const Job = world.component("Job", { key: u8 });
  const { key } = Job;
  const jobs =
    Kind === HashSet
      ? new HashSet(world, "jobs", { key, hash: tensOf })
      : createOrdered(Kind, world, key, { key });
  for (const key of KEYS) world.spawn([Job, { key }], jobs);
  const disposed: number[] = [];
  const dispose = (e: number) => void disposed.push(jobs.has(e) ? NaN : key[e]);
  return { world, jobs, dispose, disposed, left: () => [...jobs].map((e) => key[e]) };
}

const KINDS = [...ORDERED, ["HashSet", HashSet] as const];

describe.each([
  ...KINDS.map(([name, Kind]) => [name, "eraseKeyAndDispose", Kind, [1], [11, 12]] as const),
  ...ORDERED.map(([name, Kind]) => [name, "eraseRangeAndDispose", Kind, [1, 2], [11, 12, 21]]),
])("%s.%s", (_, method: string, Kind, probes: number[], matches: number[]) => {
  const by = Kind === HashSet ? matcher : compare;

  test("takes the probe's matcher, and then the disposer", () => {
    const { jobs, dispose, disposed, left } = setUp(Kind);
    expect(jobs[method](...probes, by, dispose)).toBe(matches.length);
    expect(disposed.sort()).toEqual(matches);
    expect(left()).toEqual(KEYS.filter((key) => !matches.includes(key)));
  });

  test("refuses a missing or wrong argument before anything changes", () => {
    const { world, jobs, dispose, disposed, left } = setUp(Kind);
    const call = (args: unknown[]) => () => jobs[method](...args);
    for (const rest of [[], [undefined], [matcher], [by, undefined], [by, 5], [dispose, matcher]]) {
      expectError(call([...probes, ...rest]), "INVALID_ARGUMENT", "A disposer must be");
    }
    for (const wrong of [undefined, null, 5, Kind === HashSet ? compare : matcher]) {
      expectError(call([...probes, wrong, dispose]), "INVALID_ARGUMENT", "must be");
    }
    expectError(call([...probes.map(String), dispose]), "INVALID_KEY", "in a look-up");
    const swapped = call([...probes, world.destroy, compare]);
    expectError(swapped, Kind === HashSet ? "INVALID_ARGUMENT" : "REENTRANT_CALL");
    expect([left(), disposed]).toEqual([KEYS, []]);
  });
});
