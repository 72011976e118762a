/** The codecs of components and resources. */
import { bitsOf } from "../../algorithms/bits.js";
import { fail } from "../../base/errors.js";
import type { Store } from "../../world/components/store.js";
import type { Table } from "../../world/components/table.js";
import { NONE } from "../../world/entities/entity.js";
import type { EntityField } from "../../world/fields/entity-field.js";
import type { Field } from "../../world/fields/field.js";
import type { Codec } from "../model/codec.js";
import { membersOf, membersSheetOf } from "../model/rows.js";
import { columnOf, corrupt, entitiesIn, sheetOf, valuesIn, type Sheet } from "../model/sheet.js";
import { loadRows, saveRows } from "./table.js";

/**
 * "values" has a row for each holder. When a target is destroyed, the `entity` fields that point at
 * it are cleared in the order in which they were set. "ranks" has that order, for each field in
 * which it is not simply ascending.
 */
export const componentCodec: Codec<Store> = {
  save(store, purpose): Record<string, Sheet> {
    const values = saveRows(store, membersSheetOf(store.membership), purpose);
    const fields = purpose === "save" ? entityFieldsOf(store) : [];
    if (fields.length === 0) return { values };
    const members = entitiesIn(values);
    for (const [, field] of fields) checkNoDirectWrites(field, members);
    const ranks = ranksOf(store, fields, members);
    return ranks.columns.size > 0 ? { values, ranks } : { values };
  },

  load(store, sheets, context) {
    const values = sheets.get("values");
    if (values === undefined) return;
    store.membership.addBitset(values.bits ?? bitsOf(entitiesIn(values)), values.rows);
    loadRows(store, values, values, context);
    const ranks = sheets.get("ranks");
    if (ranks !== undefined) loadRanks(store, ranks);
  },
};

/** Whether a field keeps a list of the entities that point at each target. */
const hasTargets = (field: Field): field is EntityField => field.targets !== undefined;

function entityFieldsOf({ fields, names }: Store): [string, EntityField][] {
  return fields.flatMap((field, i) => (hasTargets(field) ? [[names[i], field]] : []));
}

/**
 * A value written straight to the column is not cleared when its target dies, and a load would
 * refuse it.
 */
function checkNoDirectWrites({ label, column, targets }: EntityField, members: Int32Array): void {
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

function ranksOf(store: Store, fields: [string, EntityField][], members: Int32Array): Sheet {
  const sheet = sheetOf(members, {}, false);
  for (const [name, { targets }] of fields) {
    const { lists } = targets;
    if (members.every((e) => lists.owners[e] === NONE || lists.prev(e) < e)) continue;
    const ranks = new Int32Array(store.core.entities.highest + 1);
    for (const target of membersOf(targets.pointedAt)) {
      for (let e = lists.first(target), rank = 0; e !== NONE; e = lists.next(e)) ranks[e] = rank++;
    }
    const values = members.map((e) => ranks[e]);
    sheet.columns.set(name, columnOf("i32", values));
  }
  return sheet;
}

/**
 * Writes each value again in order of rank, since a write moves the holder to the end of its
 * target's list.
 */
function loadRanks(store: Store, sheet: Sheet): void {
  const members = entitiesIn(sheet);
  for (const [name, field] of entityFieldsOf(store)) {
    if (!sheet.columns.has(name)) continue;
    const ranks = valuesIn(sheet, name, "i32");
    const rows = Array.from(members.keys()).sort((a, b) => ranks[a] - ranks[b]);
    for (const row of rows) field.write(members[row], field.read(members[row]));
  }
}

/** "values" has one row, with a column for each field. */
export const resourceCodec: Codec<Table> = {
  save: (table, purpose) => ({ values: saveRows(table, Int32Array.of(0), purpose) }),

  load(table, sheets, context) {
    const values = sheets.get("values");
    if (values === undefined) return;
    if (values.rows !== 1) corrupt(`${table.label} has ${values.rows} rows`);
    loadRows(table, Int32Array.of(0), values, context);
  },
};
