/** Migrations: the edits that a game's `migrate` makes to an image before it is loaded. */
import { isObject, refuse } from "../base/arguments.js";
import { describe, fail } from "../base/errors.js";
import { copyData } from "../base/plain-data.js";
import type { Entity } from "../world/entities/entity.js";
import { fieldsIn, labelOf, type Image, type Section } from "./model/image.js";
import { isTypedArray, withEntities } from "./model/rows.js";
import { columnOf, entitiesIn, sheetOf, valueAt, type Column, type Sheet } from "./model/sheet.js";

/**
 * The saved data, as `migrate` sees and edits it. Something that the save lacks counts as empty.
 * Fields are those of a component, resource, event queue or graph, with a value for each holder,
 * event or edge.
 */
export interface SavedData {
  /** The game's version when it saved. */
  readonly version: number;
  /** The names of all that is saved. */
  readonly names: string[];
  /** Whether the save has this name or, with `field`, any value of that field. */
  has(name: string, field?: string): boolean;
  /** The entities that have a component or are in a container. With no name, every entity. */
  entities(name?: string): Entity[];
  /**
   * Gives a component, a container or anything else that is saved another name.
   * @throws {HookworkError} `DUPLICATE_NAME` if the save has data named `to`.
   */
  rename(from: string, to: string): void;
  /** Leaves out all that is saved under a name. */
  drop(name: string): void;
  /**
   * Gives a field another name.
   * @throws {HookworkError} `DUPLICATE_NAME` if the save has a field named `to`.
   */
  renameField(name: string, from: string, to: string): void;
  /** Leaves out one field. */
  dropField(name: string, field: string): void;
  /**
   * A field's values, in the order of `entities(name)`. They are as `world.get` gives them, except
   * that objects are encoded. A value that is left to its default is `undefined`.
   * @throws {HookworkError} `UNKNOWN_FIELD` if there are holders, and no such field.
   */
  read<Value = number>(name: string, field: string): Value[];
  /** Replaces or adds a field, with values such as `read` gives. The load checks that they fit. */
  write(name: string, field: string, values: ArrayLike<unknown>): void;
  /**
   * Gives a component, with its defaults, to those entities that lack it. They come last in
   * `entities`.
   */
  add(component: string, entities: Iterable<Entity>): void;
  /** Takes a component from those entities that have it. */
  remove(component: string, entities: Iterable<Entity>): void;
}

/** An image that is being edited. */
interface Draft extends Image {
  sections: Section[];
}

/**
 * A copy of an image, which shares only its columns. An edit replaces a column, and never changes
 * one.
 */
export const draftOf = ({ version, sections }: Image): Draft => ({
  version,
  sections: sections.map((section) => ({ ...section, sheets: copySheets(section) })),
});

/** The `SavedData` that `migrate` is given. It edits a draft. */
export class Migration implements SavedData {
  readonly #draft: Draft;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  get version(): number {
    return this.#draft.version;
  }

  get names(): string[] {
    return [...new Set(this.#draft.sections.map(({ name }) => name))].filter((name) => name !== "");
  }

  has(name: string, field?: string): boolean {
    if (field === undefined) return this.#find(name) !== undefined;
    return this.#fieldsOf(name, field)?.columns.has(field) ?? false;
  }

  entities(name?: string): Entity[] {
    const world = this.#draft.sections.find(({ kind }) => kind === "world");
    const section = name === undefined ? world : this.#find(name);
    if (section === undefined || section.sheets.size === 0) return [];
    const { kind, sheets } = section;
    const listedIn = (role: string): Entity[] => Array.from(entitiesIn(sheets.get(role)));
    if (kind === "world") return listedIn("entities");
    if (kind === "component") return listedIn("values");
    if (kind === "container" || kind === "relation") return listedIn("members");
    refuseKind(section, "entities", "a component, a container or a relation");
  }

  rename(from: string, to: string): void {
    const section = this.#find(from);
    checkText("The new name", to);
    if (section === undefined || from === to) return;
    const { sections } = this.#draft;
    const existing = sections.find((s) => s.name === to && isSystem(s) === isSystem(section));
    if (existing !== undefined && existing.sheets.size > 0) refuseTaken(labelOf(existing));
    this.#draft.sections = sections
      .filter((other) => other !== existing)
      .map((other) => (other === section ? { ...section, name: to } : other));
  }

  drop(name: string): void {
    const section = this.#find(name);
    this.#draft.sections = this.#draft.sections.filter((other) => other !== section);
  }

  renameField(name: string, from: string, to: string): void {
    const sheet = this.#fieldsOf(name, from, to);
    if (from === to || sheet?.columns.has(from) !== true) return;
    if (sheet.columns.has(to)) refuseTaken(`a field ${describe(to)} in ${describe(name)}`);
    for (const columns of this.#columnsOf(name)) {
      const column = columns.get(from);
      columns.delete(from);
      if (column !== undefined) columns.set(to, column);
    }
  }

  dropField(name: string, field: string): void {
    if (this.#fieldsOf(name, field) === undefined) return;
    for (const columns of this.#columnsOf(name)) columns.delete(field);
  }

  read<Value>(name: string, field: string): Value[] {
    const sheet = this.#fieldsOf(name, field);
    if (sheet === undefined) return [];
    const column = sheet.columns.get(field);
    if (column === undefined) {
      const known = [...sheet.columns.keys()].join(", ") || "none";
      const cause = `The saved ${describe(name)} has no field ${describe(field)}.`;
      fail("UNKNOWN_FIELD", `${cause} Its fields: ${known}.`);
    }
    const values = Array.from({ length: sheet.rows }, (_, row) => valueAt(column, row));
    return values.map((value, row) => (column.given?.[row] === false ? undefined : value) as Value);
  }

  write(name: string, field: string, values: ArrayLike<unknown>): void {
    const sheet = this.#fieldsOf(name, field);
    const label = `${name}.${field}`;
    if (!Array.isArray(values) && !isTypedArray(values)) {
      refuse(`The values for ${label}`, "an array", values);
    }
    const rows = sheet?.rows ?? 0;
    if (values.length !== rows) {
      refuse(`The number of values for ${label}`, `${rows}, one for each saved`, values.length);
    }
    sheet?.columns.set(field, columnOfValues(values, label));
  }

  add(component: string, entities: Iterable<Entity>): void {
    const added = this.#checkEntities(entities);
    this.#setHolders(component, (holders) => [...new Set([...holders, ...added])]);
  }

  remove(component: string, entities: Iterable<Entity>): void {
    const removed = this.#checkEntities(entities);
    if (!this.has(component)) return;
    this.#setHolders(component, (holders) => holders.filter((entity) => !removed.has(entity)));
  }

  /** A system may have the same name as another definition, and then this finds the other one. */
  #find(name: string): Section | undefined {
    checkText("A name", name);
    const named = this.#draft.sections.filter((section) => section.name === name);
    return named.find((section) => !isSystem(section)) ?? named.at(0);
  }

  /** The sheet whose columns are the fields of `name`. It also checks that `fields` are strings. */
  #fieldsOf(name: string, ...fields: unknown[]): Sheet | undefined {
    const section = this.#find(name);
    for (const field of fields) if (typeof field !== "string") refuse("A field", "a string", field);
    if (section === undefined) return undefined;
    const { sheets } = section;
    const edges = sheets.get("edges");
    // A graph whose edges have no fields is saved with no sheet for them, and `write` needs one.
    if (edges !== undefined && !sheets.has("data")) sheets.set("data", sheetOf(edges.rows));
    return fieldsIn(section);
  }

  /** The columns of each sheet of `name` in which they are named after fields. */
  #columnsOf(name: string): Sheet["columns"][] {
    const section = this.#find(name);
    const ranks = section?.kind === "component" ? section.sheets.get("ranks") : undefined;
    return [this.#fieldsOf(name), ranks].flatMap((sheet) => sheet?.columns ?? []);
  }

  #checkEntities(entities: Iterable<Entity>): Set<Entity> {
    if (!isObject(entities) || !(Symbol.iterator in entities)) {
      refuse("The entities", "an array", entities);
    }
    const [given, living] = [new Set(entities), new Set(this.entities())];
    for (const entity of given) {
      if (living.has(entity)) continue;
      fail("DEAD_ENTITY", `The save has no entity ${describe(entity)}. See saved.entities().`);
    }
    return given;
  }

  #setHolders(name: string, edit: (holders: Entity[]) => Entity[]): void {
    let section = this.#find(name);
    if (section === undefined || isSystem(section)) {
      this.#draft.sections.push((section = { kind: "component", name, sheets: new Map() }));
    }
    if (section.kind !== "component") refuseKind(section, "add or remove", "a component");
    const { sheets } = section;
    const holders = edit(this.entities(name));
    if (holders.length === 0) sheets.clear();
    else sheets.set("values", withEntities(sheets.get("values") ?? sheetOf([]), holders));
  }
}

const copySheets = ({ sheets }: Section): Map<string, Sheet> =>
  new Map([...sheets].map(([role, s]) => [role, { ...s, columns: new Map(s.columns) }]));

const isSystem = ({ kind }: Section): boolean => kind === "system";

function checkText(what: string, name: unknown): void {
  if (typeof name !== "string" || name === "") refuse(what, "a string that is not empty", name);
}

function refuseTaken(what: string): never {
  fail("DUPLICATE_NAME", `The saved data has ${what} already. Drop or rename that first.`);
}

function refuseKind(section: Section, call: string, expected: string): never {
  fail("INVALID_ARGUMENT", `In a migration, ${call} takes ${expected}, not ${labelOf(section)}.`);
}

/** A user's values as a column, in which `undefined` leaves a row to the field's default. */
function columnOfValues(items: ArrayLike<unknown>, owner: string): Column {
  const values = Array.from(items, (item) =>
    copyData(isTypedArray(item) ? [...item] : item, owner, "INVALID_VALUE"),
  );
  return { ...columnOf("data", values), given: values.map((value) => value !== undefined) };
}
