import { describe } from "../../../base/errors.js";

/** What people type that JSON does not allow, and what to tell them. */
const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^(\/[/*]|#)/, "JSON has no comments. Remove this one."],
  [/^[“”„‟‘’«»]/, 'This is a smart quote. Use straight double quotes (").'],
  [/^['`]/, 'JSON has no single quotes. Use double quotes (").'],
  [/^(<{7}|={7}|>{7})/, "This is the marker of a merge conflict. Resolve the conflict."],
  [
    /^(NaN|[-+]?Infinity)\b/,
    'JSON has no such number. Write "NaN", "Infinity" or "-Infinity", in quotes.',
  ],
];

/** Says what is wrong with the text at `at`, where `expected` should be. */
export function slipAt(text: string, at: number, expected: string): string {
  if (at >= text.length) {
    return `Expected ${expected}, but the text ends. It is cut short, or a bracket is not closed.`;
  }
  const ahead = text.slice(at, at + 40);
  const slip = SLIPS.find(([pattern]) => pattern.test(ahead));
  if (slip !== undefined) return slip[1];
  const token = /^([\p{L}\d_$]+|[^\p{C}\p{Z}])/u.exec(ahead)?.[0];
  if (token !== undefined) return `Expected ${expected}, not ${describe(token)}.`;
  const code = (ahead.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return `Expected ${expected}, not the invisible character U+${code}. Delete it.`;
}

/** Says why a string, of which `body` has been read, does not go on at the character `next`. */
export function slipInString(body: string, next: string): string {
  if (next === "\\")
    return "A backslash starts an escape such as \\n or \\u00e9. For itself, write \\\\.";
  if (!["", "\n", "\r"].includes(next))
    return `A string cannot hold this character. Write ${describe(next)}.`;
  return /[“”]/.test(body)
    ? 'This string is not closed, but has a smart quote. Use straight double quotes (").'
    : 'This string is not closed. End it with ", and write a line break as \\n.';
}
