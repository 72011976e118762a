import type { FlagGroup } from "../../tasks/flag-group.js";
import { corrupt, numbersIn, type Codec } from "../model/codec.js";
import { numbersOf, sheetOf, sheetsOf } from "../model/image.js";

/** "flags" has one row, unless they are all down. */
export const flagsCodec: Codec<FlagGroup> = {
  describe: ({ raised }) =>
    sheetsOf(raised === 0 ? {} : { flags: sheetOf(1, { raised: numbersOf("u32", [raised]) }) }),

  adopt(group, sheets) {
    const flags = sheets.get("flags");
    if (flags === undefined) return;
    if (flags.rows !== 1) corrupt(`${group.label} has ${flags.rows} rows`);
    // Not by `raise`: no task may wake until the load has succeeded.
    group.raised = numbersIn(flags, "raised", "u32")[0] | 0;
  },
};
