import { expect, test } from "@playwright/test";
import { buildGame } from "../threads/pool/package.js";
import { ISOLATION, serve } from "./serve.js";

const KINDS = ["MichaelHashSet", "SplitListSet", "FeldmanHashSet", "EllenTree"];
const KEYS = 2000;

/** Every thread tries to claim every key, and adds its wins to a map, and to a total under a lock. */
const CLAIM = `
  import * as threads from "./threads.js";
  export function claim({ descriptions, total }, element) {
    const [set, map, mutex] = descriptions.map((it) => threads[it.kind].attach(it));
    for (let i = 0; i < ${KEYS}; i++) {
      const key = (i * 773) % ${KEYS};
      set.insert(-1 - key, element);
      set.erase(-1 - key);
      if (set.insert(key, element) !== element) continue;
      map.update(0, (row) => map.data.wins[row]++);
      mutex.run(() => total[0]++);
    }
    set.reclaimer.synchronize?.();
    set.detach();
    map.detach();
  }`;

const MAIN = `
  import { u32 } from "./index.js";
  import * as threads from "./threads.js";
  import { claim } from "./claim.js";
  const next = (worker) =>
    new Promise((resolve, reject) => {
      worker.onmessage = resolve;
      worker.onerror = ({ message }) => reject(new Error(message));
    });
  export async function report(kinds) {
    const length = crossOriginIsolated ? 2 : 0;
    const workers = Array.from({ length }, () => new Worker("claimer.js", { type: "module" }));
    await Promise.all(workers.map(next));
    const rows = [];
    for (const kind of kinds) {
      for (const Reclaimer of [threads.Epochs, threads.HazardPointers]) {
        const options = { reclaimer: new Reclaimer(), timeout: 60000 };
        const set = new threads[kind]({ capacity: ${KEYS + 3}, ...options });
        const map = new threads.SplitListMap({ capacity: 1, fields: { wins: u32 }, ...options });
        const total = new Int32Array(new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(4));
        const descriptions = [set, map, new threads.SharedMutex()].map((it) => it.description);
        const shared = { descriptions, total };
        const done = workers.map(next);
        workers.forEach((worker, i) => worker.postMessage([shared, 2 + i]));
        claim(shared, 1);
        await Promise.all(done);
        set.check();
        rows.push([set.size, map.get(0).wins, total[0]]);
      }
    }
    for (const worker of workers) worker.terminate();
    return { workers: length, rows };
  }`;

let files: Record<string, string>;
test.beforeAll(async () => {
  files = {
    ...(await buildGame()),
    "main.js": MAIN,
    "claim.js": CLAIM,
    "claimer.js": `
      import { claim } from "./claim.js";
      onmessage = ({ data }) => postMessage(claim(...data));
      postMessage("ready");`,
  };
});

for (const [place, headers, workers] of [
  ["by an isolated page and its workers", ISOLATION, 2],
  ["by a page that is not isolated", {}, 0],
] as const) {
  test(`each key of a lock-free container is claimed once ${place}`, async ({ page }) => {
    const report = await serve(page, files, headers);
    const rows = Array.from({ length: 2 * KINDS.length }, () => [KEYS, KEYS, KEYS]);
    expect(await report(KINDS)).toEqual({ workers, rows });
  });
}
