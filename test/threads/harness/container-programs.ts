/** The workers' side of `exploreContainer` and `stressContainer`. */
import * as library from "hookwork/threads";
import type { Thread } from "./worker.js";

interface Held {
  key: number;
  element: number;
  release(): void;
}

export interface Container {
  description: unknown;
  size: number;
  reclaimer: { flush(): void };
  insert(key: number, element: number): number;
  update(key: number, element: number): string;
  find(key: number, visit?: (element: number) => void): number;
  has(key: number): boolean;
  erase(key: number): boolean;
  unlink(key: number, element: number): boolean;
  extract(key: number): Held | undefined;
  extractMin(): Held | undefined;
  extractMax(): Held | undefined;
  clear(): void;
  check(): void;
  detach(): void;
}

interface Class {
  new (options: object): Container;
  attach(description: unknown, options: object): Container;
}

export const classNamed = (name: string): Class => Reflect.get(library, name) as Class;

/** By element: its payload (its key), whether it got in, and how often it was disposed of. */
export type Ledger = Record<"payloads" | "entered" | "disposals", Int32Array>;

export interface Shared {
  name: string;
  description: unknown;
  ledger: Ledger;
  /** For each thread, the operations in turn; the key is in `keys`, at the same place. */
  scripts: { names: string[]; keys: number[] }[];
  /** Whether CONTAINER_FULL is to be expected. */
  mayFill: boolean;
}

export const disposer =
  (ledger: Ledger) =>
  (element: number): void => {
    Atomics.store(ledger.payloads, element, -1);
    Atomics.add(ledger.disposals, element, 1);
  };

/** Does one operation, and gives its result as the model does. */
export function perform(
  set: Container,
  ledger: Ledger,
  name: string,
  key: number,
  element: number,
): unknown {
  const inspect = (seen: number, expected = key): void => {
    if (Atomics.load(ledger.payloads, seen) === expected) return;
    throw new Error(`${name} holds element ${String(seen)}, which is disposed of or misplaced.`);
  };
  if (name === "insert" || name === "update") {
    ledger.payloads[element] = key;
    const result = set[name](key, element);
    if (name === "update" || result === element) ledger.entered[element] = 1;
    return result;
  }
  if (name === "find")
    return set.find(key, (seen) => {
      inspect(seen);
    });
  if (name === "has" || name === "erase") return set[name](key);
  if (name === "unlink") return set.unlink(key, element);
  const held = name === "extract" ? set.extract(key) : set[name as "extractMin" | "extractMax"]();
  if (!held) return undefined;
  const entry = [held.key, held.element];
  inspect(held.element, held.key);
  held.release();
  return entry;
}

/** Runs a thread's script, and returns by how much its successes changed the size. */
export function runScript(shared: Shared, thread: Thread): number {
  const { ledger } = shared;
  const set = classNamed(shared.name).attach(shared.description, { dispose: disposer(ledger) });
  const { names, keys } = shared.scripts[thread.index];
  const run = (name: string, key: number, element: number): unknown =>
    thread.record(name, [key, element], () => perform(set, ledger, name, key, element));
  let balance = 0;
  for (const [i, name] of names.entries()) {
    const fresh = 1 + thread.index * names.length + i;
    const element = name === "unlink" ? Number(run("find", keys[i], 0)) || fresh : fresh;
    try {
      const result = run(name, keys[i], element);
      if (result === "inserted" || (name === "insert" && result === element)) balance++;
      else if (/^(erase|unlink|extract)/.test(name) && result) balance--;
    } catch (error) {
      if (!shared.mayFill || (error as { code?: string }).code !== "CONTAINER_FULL") throw error;
      // A thread that lost its core holds nodes back: let it run.
      Atomics.wait(ledger.entered, 0, 0, 0.1);
      set.reclaimer.flush();
    }
  }
  set.detach();
  return balance;
}
