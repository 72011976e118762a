/** Prints JSON in a layout that is easy to read, and that gives small diffs. */

/**
 * JSON to print. Its numbers are finite. Objects are maps, which keep keys such as "7" in place.
 */
export type Json = null | boolean | number | string | Json[] | Map<string, Json>;

/** An object that has a line for each key, even if it would fit on one. */
export class Block extends Map<string, Json> {}

const WIDTH = 100;

/**
 * Puts on one line whatever fits there. Otherwise each item has a line, or numbers fill their
 * lines.
 */
export function print(json: Json): string {
  const lines: string[] = [];
  printInto(lines, json, "", "", "");
  return `${lines.join("\n")}\n`;
}

function printInto(lines: string[], json: Json, indent: string, key: string, comma: string): void {
  const line = oneLine(json, WIDTH - indent.length - key.length - comma.length);
  if (line !== undefined) return void lines.push(indent + key + line + comma);
  const inner = `${indent}  `;
  if (json instanceof Map) {
    lines.push(`${indent}${key}{`);
    let left = json.size;
    for (const [name, item] of json)
      printInto(lines, item, inner, keyText(name), --left > 0 ? "," : "");
    lines.push(`${indent}}${comma}`);
    return;
  }
  const items = json as Json[];
  lines.push(`${indent}${key}[`);
  if (items.every((item) => typeof item === "number")) printNumbers(lines, items, inner);
  else
    items.forEach((item, i) => printInto(lines, item, inner, "", i < items.length - 1 ? "," : ""));
  lines.push(`${indent}]${comma}`);
}

function printNumbers(lines: string[], numbers: readonly number[], indent: string): void {
  let line = "";
  numbers.forEach((number, i) => {
    const word = i < numbers.length - 1 ? `${number},` : `${number}`;
    if (line !== "" && line.length + word.length >= WIDTH) {
      lines.push(line);
      line = "";
    }
    line += (line === "" ? indent : " ") + word;
  });
  lines.push(line);
}

/**
 * The JSON as one line, or `undefined` if it should be broken. What cannot be broken may overflow
 * `room`.
 */
function oneLine(json: Json, room: number): string | undefined {
  if (typeof json !== "object" || json === null) return JSON.stringify(json);
  const isMap = json instanceof Map;
  if (isMap ? json.size === 0 : json.length === 0) return isMap ? "{}" : "[]";
  const isTable =
    !isMap && json.length > 1 && json.every((item) => item instanceof Map && item.size > 1);
  if (json instanceof Block || isTable || room < 0) return undefined;
  const [opener, closer] = isMap ? ["{ ", " }"] : ["[", "]"];
  let line = "";
  for (const [name, item] of json.entries()) {
    line += (line === "" ? opener : ", ") + (typeof name === "string" ? keyText(name) : "");
    const text = oneLine(item, room - line.length);
    if (text === undefined || (line += text).length + closer.length > room) return undefined;
  }
  return line + closer;
}

const keyText = (name: string): string => `${JSON.stringify(name)}: `;
