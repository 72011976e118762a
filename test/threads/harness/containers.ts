/** The proof that every lock-free container gets. Call `useContainerThreads()` once in a file. */
import { expect } from "vitest";
import { scaled } from "../../support/effort.js";
import { containerModel } from "./container-model.js";
import { classNamed, disposer, perform, type Shared } from "./container-programs.js";
import { explore, type ExploreOptions, type Trial } from "./explore.js";
import { Scheduler } from "./scheduler.js";
import { type Plant, type Threads, useThreads } from "./threads.js";

export interface Kind {
  /** The class's name in "hookwork/threads". */
  name: string;
  /** Options beside `capacity`, `reclaimer` and `dispose`. */
  options?: object;
  reclaimer?: "Epochs" | "HazardPointers";
  /** Whether it has `extractMin` and `extractMax`. */
  isOrdered?: boolean;
  /** The keys to explore with: a few, 0 or more and whole, best ones that collide. */
  keys?: number[];
}

export const useContainerThreads = (plant?: Plant): Threads =>
  useThreads(new URL("container-programs.ts", import.meta.url), plant);

const MIX = [
  "insert",
  "insert",
  "insert",
  "update",
  "update",
  "find",
  "find",
  "has",
  "erase",
  "erase",
  "unlink",
  "extract",
];

function picker(seed: number): <T>(from: T[]) => T {
  const source = new Scheduler();
  source.start(1, ~seed, "uniform", 0, 0);
  return (from) => from[Math.floor(source.random() * from.length)];
}

/** Makes a container that holds the keys `present`, and the check that closes its books. */
function prepare(kind: Kind, capacity: number, scripts: Shared["scripts"], present: number[]) {
  const first = 1 + scripts.length * scripts[0].names.length;
  const column = () => new Int32Array(new SharedArrayBuffer(4 * (first + present.length)));
  const ledger = { payloads: column(), entered: column(), disposals: column() };
  const { name, reclaimer: scheme = "Epochs" } = kind;
  const threads = scripts.length + 1;
  const reclaimer = new (classNamed(scheme))(
    scheme === "Epochs" ? { threads, batch: 1 } : { threads },
  );
  const set = new (classNamed(name))({
    capacity,
    reclaimer,
    dispose: disposer(ledger),
    ...kind.options,
  });
  const initial = present.map((key, i): [number, number] => [key, first + i]);
  for (const [key, element] of initial) perform(set, ledger, "insert", key, element);
  const checkBalances = (balances: unknown[]): void => {
    expect(set.size, "size").toBe(balances.reduce<number>((a, b) => a + Number(b), present.length));
    set.clear();
    set.reclaimer.flush();
    const wrong = ledger.entered.findIndex((count, e) => count !== ledger.disposals[e]);
    expect(wrong, "an element that was not disposed of once for its removal").toBe(-1);
  };
  const shared: Shared = { name, description: set.description, ledger, scripts, mayFill: false };
  return { set, shared, initial, checkBalances };
}

/** Explores short scripts over a few keys, and checks each history against the model. */
export async function exploreContainer(
  workers: Threads,
  kind: Kind,
  options: ExploreOptions & { operations?: number } = {},
): Promise<void> {
  const { threads = 3, operations = 5 } = options;
  const { keys = [1, 2, 3] } = kind;
  const mix = kind.isOrdered ? [...MIX, "extractMin", "extractMax"] : MIX;
  const setUp = (seed: number) => {
    const pick = picker(seed);
    const draw = <T>(from: T[]): T[] => Array.from({ length: operations }, () => pick(from));
    const scripts = Array.from({ length: threads }, () => ({ names: draw(mix), keys: draw(keys) }));
    const present = keys.filter(() => pick([true, false]));
    const capacity = threads * operations + keys.length;
    const { set, shared, initial, checkBalances } = prepare(kind, capacity, scripts, present);
    const verify: Trial["verify"] = (history, balances) => {
      for (const args of initial) {
        history.unshift({ thread: -1, name: "insert", args, result: args[1], start: 0, end: 0 });
      }
      // First, since a search of a corrupt container may never end.
      set.check();
      for (const key of keys) {
        const result = set.find(key);
        history.push({ thread: -1, name: "find", args: [key], result, start: 1e6, end: 1e6 });
      }
      checkBalances(balances);
    };
    return { shared, verify };
  };
  const length = 20 * threads * operations;
  await explore(workers, "runScript", setUp, { length, ...options, model: containerModel });
}

/** Races an inserter, an updater, an eraser and a mix of all over a small pool of nodes. */
export async function stressContainer(
  workers: Threads,
  kind: Kind,
  { operations = 5000, capacity = 256, seed = 1 } = {},
): Promise<void> {
  const pick = picker(seed);
  const contested = Array.from({ length: 32 }, (_, i) => 2 * ((i * 13) % 32));
  const untouched = contested.map((key) => key + 1);
  const roles = [
    ["insert", "insert", "find"],
    ["update", "find"],
    ["erase", "unlink", "extract"],
    MIX,
  ];
  const scripts = roles.map((role) => {
    const names = Array.from({ length: scaled(operations) }, () => pick(role));
    const keys = names.map((name) =>
      pick(name === "find" ? pick([contested, untouched]) : contested),
    );
    return { names, keys };
  });
  const { set, shared, initial, checkBalances } = prepare(kind, capacity, scripts, untouched);
  const balances = await workers.run("runScript", { ...shared, mayFill: true }, roles.length, seed);
  set.check();
  expect(untouched.map((key) => [key, set.find(key)])).toEqual(initial);
  const entries = shared.ledger.entered.reduce((a, b) => a + b);
  expect(entries, "elements that passed through the pool").toBeGreaterThan(scaled(operations) / 4);
  checkBalances(balances);
}
