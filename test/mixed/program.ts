/** Programs are plain data. What an operation does depends only on that data and the world's state. */
import fc from "fast-check";
import type { Entity } from "hookwork";
import { die, pick, upTo, weighted } from "../support/property.js";

// prettier-ignore
export const WEIGHTS = {
  spawn: 5, spawnChild: 3, spawnFamily: 2, clone: 1, destroy: 3, destroyChildren: 1,
  addUnit: 2, removeUnit: 1, setId: 2, touchMood: 3, freeze: 2, thaw: 2, follow: 3, unfollow: 1,
  move: 2, drift: 2, sync: 1, promote: 1, popBest: 1,
  link: 5, linkFront: 2, insertBefore: 2, unlink: 1, reverse: 1, sort: 1, swapEnds: 1,
  like: 5, unlike: 1, shun: 1,
  crown: 1, pause: 1, send: 3, readHits: 2, applyHits: 2, look: 4,
  defer: 3, switchSystem: 1, startTask: 5, cancelTasks: 1, raise: 2, lower: 1,
};

/** `clear` and `fail` are too drastic to have weights: few scripts have them. */
export type OperationName = keyof typeof WEIGHTS | "clear" | "fail";

export interface Operation {
  readonly name: OperationName;
  readonly rolls: readonly [number, number, number];
}

/** One line of a task: it performs the operation, and then waits. */
export interface TaskLine {
  readonly operation: Operation;
  readonly wait: "step" | "sleep" | "flags";
  /** Quarters of a second to sleep, or a mask of flags. */
  readonly amount: number;
}

/** What the systems, the deferred calls and the tasks of a game do. */
export interface Scripts {
  /** A system takes one of these in each turn, by its number and the tick. */
  readonly turns: readonly (readonly Operation[])[];
  readonly deferred: readonly Operation[];
  readonly tasks: readonly (readonly TaskLine[])[];
}

/** Operations from outside a step, and then a step. */
export interface Frame {
  readonly operations: readonly Operation[];
  readonly dt: number;
}

export const MOODS = ["idle", "chase", "flee"] as const;
export type Mood = (typeof MOODS)[number];

/** Neighbours that a double cannot tell apart, and few enough for keys to repeat. */
export const IDS = [0n, 2n ** 60n, 2n ** 60n + 1n, 2n ** 60n + 2n, 2n ** 64n - 1n];

/** The arguments of an operation. In an empty world, those that need an entity spawn instead. */
export function choose({ name, rolls }: Operation, living: readonly Entity[]) {
  const n = rolls[2];
  return {
    name: living.length === 0 && name !== "fail" ? "spawn" : name,
    a: pick(living, rolls[0]),
    // Half of the targets are among the first three, so that some have many members.
    b: pick(n % 2 === 0 ? living : living.slice(0, 3), rolls[1]),
    n,
    unit: { id: pick(IDS, n), mood: pick(MOODS, n >> 2), tint: [n % 256, n >> 8] },
    body: { x: (n % 17) - 8, y: (n % 13) - 6 },
  };
}

export type Choice = ReturnType<typeof choose>;

export const turnOf = (scripts: Scripts, system: number, tick: number) =>
  pick(scripts.turns, 5 * tick + system);

const some = <Item>(maxLength: number, item: fc.Arbitrary<Item>) =>
  fc.array(item, { minLength: 1, maxLength, size: "max" });

/** Random programs. Give an operation the weight 0 in `overrides` to leave it out. */
export function programs(overrides: Partial<Record<OperationName, number>> = {}) {
  const operation = (extra: typeof overrides = {}): fc.Arbitrary<Operation> =>
    fc.record({
      name: weighted({ ...WEIGHTS, ...extra, ...overrides }) as fc.Arbitrary<OperationName>,
      rolls: fc.tuple(die, die, die),
    });
  const line = fc.record({
    operation: operation({ spawn: 10, destroy: 10, link: 10 }),
    wait: fc.constantFrom("step", "sleep", "flags"),
    amount: fc.integer({ min: 1, max: 3 }),
  });
  const frame = fc.record({
    operations: upTo(4, operation({ clear: 1 })),
    dt: fc.constantFrom(0, 0.25, 0.25, 0.5),
  });
  return fc.record({
    scripts: fc.record({
      turns: some(31, upTo(5, operation({ fail: 1 }))),
      deferred: some(8, operation()),
      tasks: some(5, some(5, line)),
    }),
    frames: upTo(40, frame),
  });
}
