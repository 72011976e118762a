import { STOP } from "hookwork";
import { SharedList, SharedMutex, SharedReadWriteLock } from "hookwork/threads";
import { afterEach, expect, test, vi } from "vitest";
import { expectError } from "../../support/errors.js";
import { explore } from "../harness/explore.js";
import type { Model } from "../harness/linearizability.js";
import { useThreads } from "../harness/threads.js";

const programs = new URL("programs.ts", import.meta.url);
const workers = useThreads(programs);
const forgetful = useThreads(programs, (code) =>
  code.replace("Atomics.notify(this.words,", "void (this.words,"),
);
const unfair = useThreads(programs, (code) =>
  code.replace("this.#word.announce(WAITER);", "").replace("WRITER - WAITER", "WRITER"),
);
const nothing = () => undefined;

function codeOf(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return (error as { code: string }).code;
  }
}

function trial({ description }: { description: unknown }, rounds: number, total: number) {
  const words = new Int32Array(new SharedArrayBuffer(8));
  const verify = () => {
    expect(words[0]).toBe(total);
  };
  return { shared: { description, words, rounds }, verify };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test.each([
  ["a mutex", "exclude", SharedMutex, 3],
  ["a read-write lock", "mix", SharedReadWriteLock, 2],
] as const)("%s loses no write, explored and racing", async (_, program, Lock, writers) => {
  await explore(workers, program, () => trial(new Lock(), 3, 3 * writers), { schedules: 200 });
  const race = trial(new Lock(), 9000, 9000 * writers);
  await workers.run(program, race.shared);
  race.verify();
});

test("the explorer catches a lock that wakes nobody", async () => {
  const setUp = () => trial(new SharedMutex(), 3, 9);
  await expect(explore(forgetful, "exclude", setUp)).rejects.toThrow("deadlock");
});

test("overlapping readers cannot starve a writer, as they do one that does not queue", async () => {
  const setUp = () => trial(new SharedReadWriteLock(), 0, 1);
  await explore(workers, "crowd", setUp, { schedules: 20, maxSteps: 5000 });
  await expect(explore(unfair, "crowd", setUp, { maxSteps: 5000 })).rejects.toThrow("livelock");
});

test("a shared list is a linearizable queue", async () => {
  const model: Model<number[]> = {
    initial: [],
    apply: (list, name, args) =>
      name === "pushBack" ? [[...list, ...args], undefined] : [list.slice(1), list.at(0) ?? 0],
  };
  const setUp = () => ({ shared: new SharedList({ capacity: 6 }).description });
  await explore(workers, "queue", setUp, { model, length: 50 });
});

test.each(["sleeping", "spinning", "spinning in a worklet", "unshared"])(
  "a mutex times out and refuses misuse: %s",
  (mode) => {
    if (mode === "unshared") vi.stubGlobal("SharedArrayBuffer", undefined);
    if (mode === "spinning in a worklet") vi.stubGlobal("performance", undefined);
    if (mode.startsWith("spinning")) {
      vi.spyOn(Atomics, "wait").mockImplementation(() => {
        throw new TypeError("cannot wait");
      });
    }
    const mutex = new SharedMutex({ timeout: 2 });
    const other = SharedMutex.attach(mutex.description);
    mutex.run(() => {
      expect(
        codeOf(() => {
          mutex.run(nothing);
        }),
      ).toBe("DEADLOCK");
      expect(
        codeOf(() => {
          other.lock();
        }),
      ).toBe("LOCK_TIMEOUT");
      expect(
        codeOf(() => {
          other.unlock();
        }),
      ).toBe("NOT_LOCK_OWNER");
      expect(other.tryLock()).toBe(false);
    });
    expect(() => mutex.run((): unknown => JSON.parse("{"))).toThrow(SyntaxError);
    expect([other.tryLock(), other.isHeld, mutex.isHeld]).toEqual([true, true, false]);
  },
);

test("a writer that times out lets readers in again, and misuse is refused", () => {
  const lock = new SharedReadWriteLock({ timeout: 0 });
  const other = SharedReadWriteLock.attach(lock.description);
  lock.read(() => {
    expect(codeOf(() => other.write(() => 1))).toBe("LOCK_TIMEOUT");
    expect(codeOf(() => other.upgradable((upgrade) => upgrade(() => 1)))).toBe("LOCK_TIMEOUT");
    expect(other.read(() => 1)).toBe(1);
    expect(codeOf(() => lock.write(() => 1))).toBe("DEADLOCK");
  });
  const escaped = lock.upgradable((upgrade) => upgrade);
  expect(codeOf(() => escaped(() => 1))).toBe("NOT_LOCK_OWNER");
  expect(other.write(() => 1)).toBe(1);
});

test("bad options and descriptions are refused", () => {
  const attempts = [
    () => new SharedMutex({ timeout: NaN }),
    () => new SharedList({ capacity: 0 }),
    () => SharedList.attach(new SharedMutex().description as never),
    () => {
      new SharedList({ capacity: 2 }).pushBack(3);
    },
  ];
  for (const attempt of attempts) expect(codeOf(attempt)).toBe("INVALID_ARGUMENT");
});

test("a shared list places, moves, walks and removes its elements", () => {
  const list = new SharedList({ capacity: 9 });
  for (const element of [1, 2, 3, 4, 6, 1]) list.pushBack(element);
  list.pushFront(9);
  list.insertBefore(3, 5);
  expect(
    codeOf(() => {
      list.insertBefore(7, 8);
    }),
  ).toBe("NOT_A_MEMBER");
  expect(codeOf(() => list.removeIf((e) => list.has(e)))).toBe("DEADLOCK");
  const seen: number[] = [];
  list.each((e) => seen.push(e) === 6 && STOP);
  expect(seen).toEqual([9, 2, 5, 3, 4, 6]);
  expect(list.removeIf((e) => e % 2 === 0)).toBe(3);
  expect([list.popBack(), list.erase(5), list.has(5), list.size]).toEqual([1, true, false, 2]);
  list.check();
  list.clear();
  expect([list.popFront(), list.size]).toEqual([0, 0]);
});

test("a description from a library with another layout is refused", () => {
  const { kind, contents } = new SharedMutex().description;
  const foreign = { kind, contents: { ...(contents as object), version: 2 } };
  expectError(() => SharedMutex.attach(foreign), "INVALID_ARGUMENT", "of version 1, not 2");
});
