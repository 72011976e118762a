import { bitsOf } from "../../algorithms/bits.js";
import { fail } from "../../base/errors.js";
import type { Store } from "../../world/components/store.js";
import type { Table } from "../../world/components/table.js";
import { NONE } from "../../world/entities/entity.js";
import { EntityField } from "../../world/fields/entity-field.js";
import type { Codec } from "../model/codec.js";
import {
  corrupt,
  entitiesIn,
  numbersIn,
  numbersOf,
  sheetOf,
  sheetsOf,
  type Sheet,
} from "../model/image.js";
import { membersOf, membersSheetOf } from "../model/rows.js";
import { loadRows, saveRows } from "./table.js";

/**
 * "values" has a row for each holder. Those that point at one target are cleared in the order that
 * they came to, so "ranks" has that order for each `entity` field in which it does not ascend.
 */
export const componentCodec: Codec<Store> = {
  save(store, purpose) {
    const values = membersSheetOf(store.membership);
    for (const [name, column] of saveRows(store, values, purpose)) values.columns.set(name, column);
    const pointers = purpose === "save" ? entityFieldsOf(store) : [];
    if (pointers.length === 0) return sheetsOf({ values });
    const members = entitiesIn(values);
    for (const [, field] of pointers) checkUnwritten(field, members);
    const ranks = ranksOf(store, pointers, members);
    return sheetsOf(ranks.columns.size > 0 ? { values, ranks } : { values });
  },

  load(store, sheets, context) {
    const values = sheets.get("values");
    if (values === undefined) return;
    store.membership.addAll(values.bits ?? bitsOf(entitiesIn(values)), values.rows);
    loadRows(store, values, values.columns, context, true);
    const ranks = sheets.get("ranks");
    if (ranks !== undefined) loadRanks(store, ranks);
  },
};

function entityFieldsOf({ fields, names }: Store): [string, EntityField][] {
  return fields.flatMap((field, i) => (field instanceof EntityField ? [[names[i], field]] : []));
}

/** What is written directly outlives its target, and then no load would take it. */
function checkUnwritten({ label, column, targets }: EntityField, members: Int32Array): void {
  const { owners } = targets.lists;
  for (let i = 0; i < members.length; i++) {
    const e = members[i];
    if (column[e] === owners[e]) continue;
    fail(
      "INVALID_VALUE",
      `Cannot save: ${label} of entity ${e} is ${column[e]}, by a direct write to its column. ` +
        `Write an entity field with world.set, so that it becomes NONE when its target is destroyed.`,
    );
  }
}

function ranksOf(store: Store, pointers: [string, EntityField][], members: Int32Array): Sheet {
  const sheet = sheetOf(members, {}, false);
  for (const [name, { targets }] of pointers) {
    const { lists } = targets;
    if (members.every((e) => lists.owners[e] === NONE || lists.prev(e) < e)) continue;
    const ranks = new Int32Array(store.core.entities.highest + 1);
    for (const target of membersOf(targets.pointedAt)) {
      for (let e = lists.first(target), rank = 0; e !== NONE; e = lists.next(e)) ranks[e] = rank++;
    }
    sheet.columns.set(
      name,
      numbersOf(
        "i32",
        members.map((e) => ranks[e]),
      ),
    );
  }
  return sheet;
}

function loadRanks(store: Store, sheet: Sheet): void {
  const members = entitiesIn(sheet);
  for (const [name, field] of entityFieldsOf(store)) {
    if (!sheet.columns.has(name)) continue;
    const ranks = numbersIn(sheet, name, "i32");
    const rows = Array.from(members.keys()).sort((a, b) => ranks[a] - ranks[b]);
    for (const row of rows) field.write(members[row], field.read(members[row]));
  }
}

/** "values" has the one row. */
export const resourceCodec: Codec<Table> = {
  save: (table, purpose) =>
    sheetsOf({
      values: { ...sheetOf(1), columns: saveRows(table, Int32Array.of(0), purpose) },
    }),

  load(table, sheets, context) {
    const values = sheets.get("values");
    if (values === undefined) return;
    if (values.rows !== 1) corrupt(`${table.label} has ${values.rows} rows`);
    loadRows(table, Int32Array.of(0), values.columns, context);
  },
};
