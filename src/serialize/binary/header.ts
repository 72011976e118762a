/** The header of a save, which tells a whole and unaltered save from any other bytes. */
import { isObject, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { bytesOf } from "../model/rows.js";
import { xxHash32 } from "./xxhash.js";

/** The bytes of a save. A Node `Buffer` is a `Uint8Array`. */
export type SaveBytes = Uint8Array | ArrayBuffer;

/** "HKW", between bytes that would be changed if the file were ever handled as text. */
const MAGIC = [0x89, 0x48, 0x4b, 0x57, 0x0d, 0x0a, 0x1a, 0x0a];
const FORMAT = 1;

const FORMAT_AT = 8;
/** The checksum covers all that follows it. */
const CHECKSUM_AT = 12;
const LENGTH_AT = 16;
const VERSION_AT = 20;
export const HEADER_LENGTH = 24;

const viewOf = (file: Uint8Array): DataView =>
  new DataView(file.buffer, file.byteOffset, file.length);

/** Fills in the header of a file whose body is written. */
export function writeHeader(file: Uint8Array, version: number): void {
  const view = viewOf(file);
  file.set(MAGIC);
  view.setUint32(FORMAT_AT, FORMAT, true);
  view.setUint32(LENGTH_AT, file.length, true);
  view.setUint32(VERSION_AT, version, true);
  view.setUint32(CHECKSUM_AT, xxHash32(file.subarray(LENGTH_AT)), true);
}

/**
 * Refuses a file that is damaged, is not a save or has a newer format. Returns the game's version.
 */
export function readHeader(file: Uint8Array): number {
  if (MAGIC.some((byte, i) => i < file.length && file[i] !== byte)) {
    fail(
      "NOT_A_SAVE",
      "This is not a Hookwork save: it does not begin as one. Pass the bytes that save returned, " +
        "never stored as text. For a scene, use loadJSON.",
    );
  }
  if (file.length < HEADER_LENGTH) refuseDamaged(`truncated: it has only ${file.length} bytes`);
  const view = viewOf(file);
  const format = view.getUint32(FORMAT_AT, true);
  if (format > FORMAT) {
    fail(
      "NEWER_SAVE",
      `This save has format ${format}, and this Hookwork reads up to format ${FORMAT}. Update it.`,
    );
  }
  if (format < FORMAT) refuseDamaged(`altered: there is no format ${format}`);
  const length = view.getUint32(LENGTH_AT, true);
  if (file.length < length)
    refuseDamaged(`truncated: it has ${file.length} of its ${length} bytes`);
  if (file.length > length) refuseDamaged(`altered: it has ${file.length} bytes, not ${length}`);
  if (xxHash32(file.subarray(LENGTH_AT)) !== view.getUint32(CHECKSUM_AT, true)) {
    refuseDamaged("altered: its checksum does not match");
  }
  return view.getUint32(VERSION_AT, true);
}

function refuseDamaged(how: string): never {
  fail("CORRUPT_SAVE", `This save has been ${how}. Load another copy.`);
}

/**
 * It tests the string tag, since `instanceof` fails for an array from another frame or a test
 * sandbox.
 */
export const isSaveBytes = (value: unknown): value is SaveBytes =>
  isObject(value) &&
  /^\[object (Uint8Array|(Shared)?ArrayBuffer)]$/.test(Object.prototype.toString.call(value));

/** A plain view of the caller's bytes. */
export function fileOf(source: SaveBytes): Uint8Array {
  if (!isSaveBytes(source)) {
    const remedy = "For the text of saveJSON, use loadJSON. The bytes of save must stay bytes.";
    const isText = typeof source === "string";
    refuse("A save", "a Uint8Array or an ArrayBuffer", source, isText ? remedy : undefined);
  }
  // No view can be made of a buffer that has been transferred.
  if (source.byteLength === 0) return new Uint8Array(0);
  return ArrayBuffer.isView(source) ? bytesOf(source) : new Uint8Array(source);
}
