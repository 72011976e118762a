import { halfFull, KINDS, mixedWork, RECLAIMERS } from "../concurrent-workload.js";

export const title = "Allocation: 200 operations on each lock-free container, with each reclaimer";
export const unit = "round";
export const size = 200;
export const repeats = 500;
export const target = { bytes: 1000 };

// One boxed number for each operation on one container would show as 3 kB a round.
export const contenders = {
  hookwork(size) {
    const rows = KINDS.flatMap((kind) =>
      RECLAIMERS.map((reclaimer) => {
        const set = halfFull(kind, reclaimer);
        return { set, work: mixedWork(set, kind, 1) };
      }),
    );
    return {
      run() {
        for (let i = 0; i < rows.length; i++) rows[i].work(size);
      },
      answer: () => rows.map(({ set }) => set.size).join(),
    };
  },
};
