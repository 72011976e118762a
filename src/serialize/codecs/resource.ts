import type { Table } from "../../world/components/table.js";
import { corrupt, type Codec } from "../model/codec.js";
import { sheetOf, sheetsOf } from "../model/image.js";
import { adoptRows, describeRows } from "./table.js";

/** "values" has the one row. */
export const resourceCodec: Codec<Table> = {
  describe: (table, purpose) =>
    sheetsOf({
      values: { ...sheetOf(1), columns: describeRows(table, Int32Array.of(0), purpose) },
    }),

  adopt(table, sheets, loading) {
    const values = sheets.get("values");
    if (values === undefined) return;
    if (values.rows !== 1) corrupt(`${table.label} has ${values.rows} rows`);
    adoptRows(table, Int32Array.of(0), values.columns, loading);
  },
};
