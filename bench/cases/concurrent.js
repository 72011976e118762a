// The lock-free containers beside a table behind one mutex. Each figure has a process of its own.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import * as threads from "../../dist/threads.js";
import { classOf, halfFull, KEYS, KINDS, mixedWork, RECLAIMERS } from "../concurrent-workload.js";
import { createRandom, shuffled } from "../random.js";
import { median } from "../statistics.js";

export const title = `Threads: 80% has, 10% insert and 10% erase, over ${KEYS} keys`;

const FILE = fileURLToPath(import.meta.url);
const ROWS = [{ name: "LockedTable" }, ...KINDS];
const ROUND_MS = 50;
const TREE_SIZES = [1000, 4000];

const inChild = (...args) => JSON.parse(execFileSync(process.execPath, [FILE, ...args]));

function print(label, cells) {
  console.log(`  ${label.padEnd(28)}${cells.map((cell) => String(cell).padStart(11)).join("")}`);
}

/** Works for one round, and gives the millions of operations in a second. */
function rate(work) {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < ROUND_MS; count += 500) work(500);
  return count / (performance.now() - start) / 1000;
}

/** The rates of one thread and of two together: medians of rounds that take turns. */
async function measureRates(row, reclaimer, rounds = 6) {
  const set = halfFull(ROWS[row], reclaimer);
  const work = mixedWork(set, ROWS[row], 1);
  const worker = new Worker(FILE, { workerData: { row, description: set.description } });
  await once(worker, "message");
  const [alone, together] = [[], []];
  for (let round = 0; round < rounds; round++) {
    worker.postMessage("work");
    together.push(rate(work) + (await once(worker, "message"))[0]);
    alone.push(rate(work));
  }
  await worker.terminate();
  return [alone, together].map((rates) => median(rates.slice(1)));
}

function serve({ row, description }) {
  const work = mixedWork(classOf(ROWS[row]).attach(description), ROWS[row], 2);
  parentPort.on("message", () => parentPort.postMessage(rate(work)));
  parentPort.postMessage("ready");
}

/** Nanoseconds for each insertion into an EllenTree. */
function timeInsertions(keys) {
  const times = [0, 1, 2].map(() => {
    const tree = new threads.EllenTree({ capacity: keys.length });
    const start = performance.now();
    for (const key of keys) tree.insert(key, key);
    return performance.now() - start;
  });
  return Math.round((Math.min(...times) * 1e6) / keys.length);
}

function measureOrders() {
  const sorted = TREE_SIZES.map((length) => Array.from({ length }, (_, i) => i + 1));
  const random = sorted.map((keys) => shuffled(keys, createRandom()));
  const ascending = sorted.map(timeInsertions);
  return { random: random.map(timeInsertions), ascending };
}

/** Prints the tables. There is no target to miss. */
export function report() {
  print("Millions a second", ["Epochs", "", "Hazards", ""]);
  print("", ["1 thread", "2 threads", "1 thread", "2 threads"]);
  ROWS.forEach(({ name, options }, row) => {
    const reclaimers = row === 0 ? RECLAIMERS.slice(0, 1) : RECLAIMERS;
    const cells = reclaimers.flatMap((reclaimer) => inChild(row, reclaimer));
    const label = row === 0 ? "Table behind a SharedMutex" : name;
    print(
      options?.lists ? `${label}, ${options.lists}` : label,
      cells.map((cell) => cell.toFixed(1)),
    );
  });
  if (!threads.EllenTree) return true;
  print(
    "EllenTree, ns an insertion",
    TREE_SIZES.map((size) => `${size} keys`),
  );
  for (const [order, times] of Object.entries(inChild("orders"))) print(order, times);
  return true;
}

/** Works on every container, and on the last of them with a second thread. */
export async function smoke() {
  for (const row of ROWS) mixedWork(halfFull(row, RECLAIMERS[0]), row, 1)(100);
  await measureRates(ROWS.length - 1, RECLAIMERS[1], 1);
  timeInsertions([2, 1, 3]);
}

if (!isMainThread) serve(workerData);
else if (process.argv[1] === FILE) {
  const [row, reclaimer] = process.argv.slice(2);
  const result = row === "orders" ? measureOrders() : await measureRates(Number(row), reclaimer);
  console.log(JSON.stringify(result));
}
