/**
 * Decodes the bytes of a scene as UTF-8 or UTF-16. It does not use `TextDecoder`, which would not
 * say where the bytes are invalid.
 */
import { refuse } from "../../../base/arguments.js";
import { describe, fail } from "../../../base/errors.js";
import { bytesOf } from "../../model/rows.js";
import { positionIn } from "./node.js";

/** The text up to the first invalid bytes. If there are any, `invalidAs` names the encoding. */
interface Decoded {
  readonly text: string;
  readonly invalidAs?: string;
}

/** The text of a scene, with no byte-order mark. It throws unless that looks like a JSON object. */
export function textOf(source: string | ArrayBufferView | ArrayBuffer): string {
  const decoded = typeof source === "string" ? { text: source } : decode(bytesIn(source));
  const text = decoded.text.replace(/^\ufeff+/, "");
  if (typeof source === "string" && /^\ufffd*(\0[^\0]|[^\0]\0){2}/.test(text)) {
    const remedy = "Pass the file's bytes instead.";
    fail("INVALID_SCENE", `This text is UTF-16 that was read as UTF-8. ${remedy}`);
  }
  // A comment or a merge conflict's marker is let through, because the parser explains those
  // better.
  if (!/^\s*(\{|\/[/*]|<{7})/.test(text)) {
    const isEmpty = text.trim() === "" && decoded.invalidAs === undefined;
    fail(
      "NOT_A_SAVE",
      `This is not a scene: ${isEmpty ? "it is empty" : `it starts with ${describe(text.trim().slice(0, 12))}, not with "{"`}. ` +
        `Pass the JSON itself, not the name of its file. For the bytes of save(), use load.`,
    );
  }
  if (decoded.invalidAs === undefined) return text;
  fail(
    "INVALID_SCENE",
    `Scene, ${positionIn(text, text.length)}: The bytes here are not valid ${decoded.invalidAs}. ` +
      `Save the file as UTF-8.`,
  );
}

function bytesIn(source: unknown): Uint8Array {
  if (ArrayBuffer.isView(source)) return bytesOf(source);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  refuse("A scene", "JSON text, or its bytes", source);
}

/**
 * JSON starts with ASCII, so if there is no byte-order mark, zeros among the first bytes tell the
 * encoding.
 */
function decode(bytes: Uint8Array): Decoded {
  const [a, b, c, d] = bytes;
  const isLittle = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  const isLittle32 = isLittle && c === 0 && d === 0;
  const isBig32 = a === 0 && b === 0 && (c === 0xfe || (c === 0 && d > 0));
  const startsAsScene = [a, d].some((byte) => byte === 0xff || byte === "{".charCodeAt(0));
  if ((isLittle32 || isBig32) && startsAsScene) {
    fail("INVALID_SCENE", "This scene is in UTF-32. Save the file as UTF-8.");
  }
  const isBig = (a === 0xfe && b === 0xff) || a === 0;
  return isLittle || isBig ? decodeUtf16(bytes, isLittle) : decodeUtf8(bytes);
}

function decodeUtf16(bytes: Uint8Array, isLittle: boolean): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(bytes.length >>> 1).map((_, i) => view.getUint16(2 * i, isLittle));
  const text = stringOf(units);
  const lone = text.search(/\p{Surrogate}/u);
  if (lone < 0 && bytes.length % 2 === 0) return { text };
  return { text: lone < 0 ? text : text.slice(0, lone), invalidAs: "UTF-16" };
}

/** The lowest code point that needs each number of further bytes. */
const LOWEST = [0, 0x80, 0x800, 0x10000];

function decodeUtf8(bytes: Uint8Array): Decoded {
  const units = new Uint16Array(bytes.length);
  let [i, count] = [0, 0];
  while (i < bytes.length) {
    const point = bytes[i] < 0x80 ? bytes[i] : pointAt(bytes, i);
    if (point < 0) break;
    if (point > 0xffff) units[count++] = 0xd7c0 + (point >>> 10);
    units[count++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
    i += point < 0x80 ? 1 : Math.clz32(~bytes[i] << 24);
  }
  const text = stringOf(units.subarray(0, count));
  return i < bytes.length ? { text, invalidAs: "UTF-8" } : { text };
}

/**
 * The multi-byte code point at `at`, or -1 if it is invalid. The first byte's leading ones count
 * its bytes.
 */
function pointAt(bytes: Uint8Array, at: number): number {
  const further = Math.clz32(~bytes[at] << 24) - 1;
  if (further < 1 || further > 3) return -1;
  let point = bytes[at] & (0x3f >>> further);
  for (let i = at + 1; i <= at + further; i++) {
    if ((bytes[i] & 0xc0) !== 0x80) return -1;
    point = (point << 6) | (bytes[i] & 0x3f);
  }
  const isSurrogate = point >= 0xd800 && point <= 0xdfff;
  return point < LOWEST[further] || point > 0x10ffff || isSurrogate ? -1 : point;
}

/**
 * How many code units are passed to one call of `String.fromCharCode`, since arguments are limited.
 */
const CHUNK = 4096;

function stringOf(units: Uint16Array): string {
  let text = "";
  for (let i = 0; i < units.length; i += CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(i, i + CHUNK)) as string;
  }
  return text;
}
