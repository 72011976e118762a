/** What the reader and the writer of scenes agree on. */
import type { Data } from "../../base/plain-data.js";
import { Digest } from "../checksum.js";
import type { Node } from "./json/node.js";
import type { Json } from "./json/print.js";

export const FORMAT = 1;

interface EditableKind {
  /** The key of the scene that they are under. */
  readonly key: string;
  /** The sheets that are there. All others are under "state". */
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

export const isEditable = (kind: string, role: string): boolean =>
  kind === "world" ? role === "entities" : EDITABLE_KINDS.get(kind)?.roles.includes(role) === true;

/**
 * A hash of the readable text that a sheet of "state" rests on: its definition's own list, and the
 * entities that it is about. Layout and the order of keys make no difference.
 */
export function basisOf(parts: readonly (Json | Node | undefined)[]): number {
  const digest = new Digest();
  for (const part of parts) digest.column({ type: "data", width: 1, values: [plain(part)] });
  return digest.value;
}

function plain(part: Json | Node | undefined): Data {
  const value = typeof part === "object" && part !== null && "value" in part ? part.value : part;
  if (Array.isArray(value)) return value.map(plain);
  if (!(value instanceof Map)) return typeof value === "bigint" ? Number(value) : value;
  return Object.fromEntries([...value].map(([key, item]) => [key, plain(item)]));
}
