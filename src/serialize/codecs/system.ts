import type { SystemEntry } from "../../world/systems/system.js";
import { corrupt, numbersIn, type Codec } from "../model/codec.js";
import { numbersOf, sheetOf, sheetsOf } from "../model/image.js";

/** "turn" has one row, unless the system is switched on and has no time owed. */
export const systemCodec: Codec<SystemEntry> = {
  describe({ isEnabled, elapsed }) {
    if (isEnabled && elapsed === 0) return sheetsOf({});
    const enabled = numbersOf("bool", [Number(isEnabled)]);
    return sheetsOf({ turn: sheetOf(1, { enabled, elapsed: numbersOf("f64", [elapsed]) }) });
  },

  adopt(system, sheets, { section }) {
    const turn = sheets.get("turn");
    system.elapsed = turn === undefined ? 0 : numbersIn(turn, "elapsed", "f64")[0];
    if (!(system.elapsed >= 0)) corrupt(`${system.label} is owed ${system.elapsed} of time`);
    // One that the save does not know is new, and stays as the game has set it up.
    if (section !== undefined)
      system.isEnabled = turn === undefined || numbersIn(turn, "enabled", "bool")[0] !== 0;
  },
};
