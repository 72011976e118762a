/** The soak's pool, whose one kernel searches the points from a place for each entity. */
import { isMainThread } from "node:worker_threads";
import { defineKernels, WorkerPool } from "hookwork/threads";
import { CAPACITY, type defineGame } from "./game.js";

export const REACH = 4;
export const placeOf = (e: number) => ({ x: (e % 25) - 12, y: (e % 23) - 11, z: 0, radius: 0 });

const kernels = defineKernels(({ points, counts, hits, arrival }) => {
  const count = (_: number, e: number) => void counts[e]++;
  return {
    survey(start, end, mustMeet) {
      // So few entities would be done before a worker woke.
      if (isMainThread && mustMeet) Atomics.wait(arrival, 0, 0);
      if (!isMainThread && Atomics.exchange(arrival, 0, 1) === 0) Atomics.notify(arrival, 0);
      for (let e = start; e < end; e++) {
        const { x, y } = placeOf(e);
        counts[e] = 0;
        points.eachInRadius(x, y, REACH, count, e);
        hits[e] = points.raycast(x, y, 1, 0, { thickness: 1 });
      }
    },
  };
});

/** A shared world gets a worker if there is a `url`, which must lead to this module. */
export async function openSurvey({ world, containers }: ReturnType<typeof defineGame>, url = "") {
  const [counts, hits, arrival] = [CAPACITY + 1, CAPACITY + 1, 1].map(
    (length) => new Int32Array(new SharedArrayBuffer(4 * length)),
  );
  const bindings = { points: containers.points, counts, hits, arrival };
  const options = { url, bindings, threads: url ? 2 : 1, timeout: Infinity };
  const pool = await WorkerPool.create(world, kernels, options);
  const everyone = world.query();
  function run() {
    arrival[0] = 0;
    pool.run("survey", everyone, +(pool.threads > 1 && everyone.size > 1));
  }
  return { counts, hits, run };
}

export type Survey = Awaited<ReturnType<typeof openSurvey>>;
