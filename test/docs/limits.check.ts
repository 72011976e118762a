import { enumeration, EventQueue, Graph, HashSet, Rollback, save, u8, World } from "hookwork";
import { Recorder } from "hookwork/overlay";
import { Epochs, MichaelHashSet, SharedList } from "hookwork/threads";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { parsePage, read } from "./manual.js";

const small = () => new World({ capacity: 4 });
const rollback = (options: object) =>
  new Rollback(small(), { players: 1, dt: 1, initialInput: 0, apply() {}, ...options });

function hashSet() {
  const world = small();
  return new HashSet(world, "set", { key: world.component("Key", { key: u8 }).key });
}

/** For a row of the table, a call that asks for so much; or the source's constant, where that is slow. */
const LIMITS: Record<string, ((count: number) => unknown) | [folder: string, name: string]> = {
  "A world's `capacity`": (capacity) => new World({ capacity }),
  "Reuses of one number that handles tell apart": ["world", "GENERATIONS"],
  "Observers that set each other off, in depth": ["world", "MAX_DEPTH"],
  "Times that observers undo each other's change": ["world", "MAX_ROUNDS"],
  "Calls that deferred calls defer, in one system": ["world", "MAX_NESTED_DEFERS"],
  "Names in an `enumeration`": (length) => enumeration(Array.from({ length }, (_, i) => `${i}`)),
  "Items in a `fixedArray` column": ["world", "MAX_ITEMS"],
  "An event queue's `capacity`": (capacity) => new EventQueue(small(), "queue", { capacity }),
  "Nested calls of `each` on one queue": ["events", "MAX_DEPTH"],
  "A graph's `capacity`": (capacity) => new Graph(small(), "graph", { capacity }),
  "Buckets of a `HashSet`": (count) => hashSet().rehash(count),
  "Waits that are over at once, in one turn": ["tasks", "MAX_IMMEDIATE_WAITS"],
  "Milliseconds between two frames of a loop": ["loop", "GAP_MS"],
  "Bytes in a save": ["serialize/binary", "MAX_LENGTH"],
  "Depth of the data that `encode` returns": ["base", "MAX_DATA_DEPTH"],
  "A game's `version`": (version) => save(small(), { version }),
  "A rollback's `players`": (players) => rollback({ players }),
  "A rollback's `window`": (window) => rollback({ window }),
  "Ticks by which an input may be early": (tick) => rollback({}).input(0, tick, 0),
  "Ticks that `checksumAt` remembers": ["rollback", "CHECKSUM_HISTORY"],
  "A pool's `threads`": ["threads/pool", "MAX_THREADS"],
  "A pool's `maxCommands`": ["threads/pool", "MAX_COMMANDS"],
  "Numbers passed to a kernel": ["threads/pool", "MAX_NUMBERS"],
  "Milliseconds for a worker to load": ["threads/pool", "START_TIMEOUT"],
  "A lock-free container's `capacity`": (capacity) => new MichaelHashSet({ capacity }),
  "A `MichaelHashSet`'s `buckets`": (buckets) => new MichaelHashSet({ capacity: 1, buckets }),
  "An element of a lock-free container": (e) => new MichaelHashSet({ capacity: 1 }).insert(0, e),
  "A reclaimer's `threads`": (threads) => new Epochs({ threads }),
  "A reclaimer's `batch`": (batch) => new Epochs({ batch }),
  "Nested calls from `compare`, with `HazardPointers`": ["threads", "MAX_SECTION_DEPTH"],
  "A `SharedList`'s `capacity`": (capacity) => new SharedList({ capacity }),
  "A recorder's `capacity`": (capacity) => new Recorder(small(), { capacity }),
  "Calls for which it makes more room": ["overlay", "CALL_LIMIT"],
};

const rows = parsePage("docs/limits.md")
  .rows.filter(([, limit]) => /^[\d,]+$/.test(limit))
  .map(([what, limit]) => [what, Number(limit.replaceAll(",", ""))] as const);

/** The value of each constant of that name in a folder of src/. */
function constantsNamed(name: string, folder: string) {
  return readdirSync(new URL(`../../src/${folder}`, import.meta.url), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap(
      (file) => new RegExp(`const ${name} = (.*);`).exec(read(`src/${folder}/${file}`))?.[1] ?? [],
    )
    .map((value) => new Function(`return ${value}`)());
}

test("every number in the table of limits is checked here", () => {
  expect(rows.map(([what]) => what)).toEqual(Object.keys(LIMITS));
});

test.each(rows)("%s: %d", (what, limit) => {
  const source = LIMITS[what];
  if (typeof source === "function") {
    expect(() => source(limit + 1)).toThrow(new RegExp(`(to|at most) ${limit}, not`));
  } else {
    expect(constantsNamed(source[1], source[0])).toEqual([limit]);
  }
});
