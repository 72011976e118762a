/** The codecs of the state that every world has, and of its systems. */
import { bitsOf, lastBit, lastWord } from "../../algorithms/bits.js";
import type { Core } from "../../world/core.js";
import { GENERATIONS } from "../../world/entities/entities.js";
import { NONE } from "../../world/entities/entity.js";
import type { SystemEntry } from "../../world/systems/system.js";
import type { Codec } from "../model/codec.js";
import { membersSheetOf } from "../model/rows.js";
import { columnOf, corrupt, sheetOf, valuesIn, type Sheet } from "../model/sheet.js";

const RANDOM_WORDS = ["random0", "random1", "random2", "random3"];

/**
 * "entities" lists the living entities, and "clock" has one row. "generations" has a row for each
 * entity number from 0: if it is missing, every earlier handle is dead after the load. "hashing"
 * has one row, with the seed of hash sets: if it is missing, they use the world's own seed.
 */
export const worldCodec: Codec<Core> = {
  save({ entities, hashSeed, living, random, schedule }, purpose) {
    const clock = sheetOf(1, {
      tick: columnOf("f64", [schedule.tick]),
      time: columnOf("f64", [schedule.time]),
    });
    RANDOM_WORDS.forEach((name, i) => clock.columns.set(name, columnOf("i32", [random.state[i]])));
    const sheets = { entities: membersSheetOf(living), clock };
    if (purpose === "compare") return sheets;
    const last = Math.max(lastWord(entities.generations.subarray(0, entities.highest + 1)), 0);
    const count = columnOf("i32", entities.generations.subarray(0, last + 1));
    const hashing = sheetOf(1, { seed: columnOf("f64", hashSeed.value) }, false);
    return { ...sheets, hashing, generations: sheetOf(last + 1, { count }, false) };
  },

  load(core, sheets, context) {
    const { entities, living } = core;
    const bits = context.added?.bits ?? bitsOf(context.entities);
    living.addBitset(bits, context.added?.rows ?? 0);
    entities.takeAll(living.bits, Math.max(lastBit(bits), NONE));
    const [clock, generations] = [sheets.get("clock"), sheets.get("generations")];
    if (clock !== undefined) loadClock(core, clock);
    if (generations !== undefined) loadGenerations(core, valuesIn(generations, "count", "i32"));
    const hashing = sheets.get("hashing");
    if (hashing !== undefined) loadSeed(core, valuesIn(hashing, "seed", "f64")[0]);
  },
};

function loadClock({ random, schedule }: Core, clock: Sheet): void {
  const [tick, time] = ["tick", "time"].map((name) => valuesIn(clock, name, "f64")[0]);
  if (!Number.isSafeInteger(tick) || tick < 0 || !(time >= 0)) {
    corrupt(`its tick is ${tick}, and its time ${time}`);
  }
  // `| 0` makes it a small integer where it can be one, which V8 does not box.
  schedule.tick = tick === (tick | 0) ? tick | 0 : tick;
  schedule.time = time;
  random.state.set(RANDOM_WORDS.map((name) => valuesIn(clock, name, "i32")[0]));
}

function loadSeed({ hashSeed }: Core, seed: number): void {
  if (!Number.isFinite(seed)) corrupt(`its seed is ${seed}`);
  hashSeed.set(seed);
}

function loadGenerations({ entities }: Core, saved: Int32Array): void {
  const counts = saved.subarray(0, entities.capacity + 1);
  for (let e = 0; e < counts.length; e++) {
    if (counts[e] < 0 || counts[e] >= GENERATIONS)
      corrupt(`entity ${e} has generation ${counts[e]}`);
  }
  entities.reach(counts.length - 1);
  entities.generations.fill(0, 0, entities.highest + 1).set(counts);
}

/** "turn" has one row, unless the system is switched on and has no time owed. */
export const systemCodec: Codec<SystemEntry> = {
  save({ isEnabled, elapsed }): Record<string, Sheet> {
    if (isEnabled && elapsed === 0) return {};
    const enabled = columnOf("bool", [Number(isEnabled)]);
    return { turn: sheetOf(1, { enabled, elapsed: columnOf("f64", [elapsed]) }) };
  },

  load(system, sheets, { section }) {
    const turn = sheets.get("turn");
    system.elapsed = turn === undefined ? 0 : valuesIn(turn, "elapsed", "f64")[0];
    if (!(system.elapsed >= 0)) corrupt(`${system.label} is owed ${system.elapsed} of time`);
    // A system that the save lacks is new, and stays on or off as the game has set it.
    if (section !== undefined)
      system.isEnabled = turn === undefined || valuesIn(turn, "enabled", "bool")[0] !== 0;
  },
};
