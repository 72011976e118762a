/**
 * What the reader and the writer of scenes agree on. A scene is an image as JSON, in two parts. The
 * editable part has the sheets that people read and change: entities, containers and so on. The
 * rest is under "state", which only an exact continuation needs.
 */
import type { Data } from "../../base/plain-data.js";
import { Digest } from "../checksum.js";
import { columnOf } from "../model/sheet.js";
import type { Node } from "./json/node.js";
import type { Json } from "./json/print.js";

export const FORMAT = 1;

interface EditableKind {
  /** The top-level key of the scene that definitions of this kind are under. */
  readonly key: string;
  /** The roles of the sheets that are there. All others are under "state". */
  readonly roles: readonly string[];
}

/** The kinds of definition that people read and edit. */
export const EDITABLE_KINDS: ReadonlyMap<string, EditableKind> = new Map([
  ["component", { key: "entities", roles: ["values"] }],
  ["container", { key: "containers", roles: ["members"] }],
  ["relation", { key: "relations", roles: ["members"] }],
  ["graph", { key: "graphs", roles: ["edges", "data"] }],
  ["resource", { key: "resources", roles: ["values"] }],
]);

/**
 * Whether a sheet belongs in the editable part. The list of entities does, as the keys of
 * "entities".
 */
export const isEditable = (kind: string, role: string): boolean =>
  kind === "world" ? role === "entities" : EDITABLE_KINDS.get(kind)?.roles.includes(role) === true;

/**
 * The "basis" of a sheet in "state": a hash of the editable text that the sheet depends on, which
 * is its definition's own entry and the entities that it is about. If an edit changes that hash, a
 * load drops the sheet. Layout and the order of keys make no difference.
 */
export function basisOf(parts: readonly (Json | Node | undefined)[]): number {
  const digest = new Digest();
  for (const part of parts) digest.column(columnOf("data", [toData(part)]));
  return digest.value;
}

function toData(part: Json | Node | undefined): Data {
  const value = typeof part === "object" && part !== null && "value" in part ? part.value : part;
  if (Array.isArray(value)) return value.map(toData);
  if (!(value instanceof Map)) return typeof value === "bigint" ? Number(value) : value;
  return Object.fromEntries([...value].map(([key, item]) => [key, toData(item)]));
}
