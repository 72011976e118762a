/**
 * A JSON parser for text that people edit. Unlike `JSON.parse`, it keeps the position of each
 * value, the order of keys and the digits of large integers, and it explains common mistakes.
 */
import { describe, fail } from "../../../base/errors.js";
import { MAX_DATA_DEPTH } from "../../../base/plain-data.js";
import { Node, positionIn, type Value } from "./node.js";

/** Room for the deepest data in the deepest place. It also bounds every recursion over nodes. */
const MAX_DEPTH = MAX_DATA_DEPTH + 20;

const WORDS = [
  ["true", true],
  ["false", false],
  ["null", null],
] as const;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;

/** Reads strict JSON, in which no object has a key twice. */
export const parse = (text: string): Node => new Parser(text).parse();

class Parser {
  private at = 0;
  /** Matches more than a valid number can have, so that a bad one is reported whole. */
  private readonly numeral = /[-+.\d][-+.\w]*/y;
  private readonly escape = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;

  constructor(private readonly text: string) {}

  parse(): Node {
    this.peek();
    const root = new Node(this.text, this.at);
    root.value = this.value(root, 0);
    if (this.peek() !== "") this.expected(root, "the end of the text");
    return root;
  }

  /** Skips white space, and returns the next character, or "" at the end. */
  private peek(): string {
    for (; ; this.at++) {
      const char = this.text.charAt(this.at);
      if (char !== " " && char !== "\n" && char !== "\r" && char !== "\t") return char;
    }
  }

  private value(node: Node, depth: number): Value {
    const char = this.peek();
    if (char === '"') return this.string(node);
    if (char === "{" || char === "[") {
      if (depth === MAX_DEPTH)
        this.refuse(node, `Brackets nest over ${MAX_DEPTH} deep. Flatten the data.`);
      return char === "{" ? this.object(node, depth + 1) : this.array(node, depth + 1);
    }
    this.numeral.lastIndex = this.at;
    const numeral = this.numeral.exec(this.text)?.[0];
    if (numeral !== undefined && !numeral.endsWith("Infinity")) return this.number(node, numeral);
    const [word, value] =
      WORDS.find(([word]) => this.text.startsWith(word, this.at)) ??
      this.expected(node, "a value, such as a number or a string in double quotes");
    this.at += word.length;
    return value;
  }

  private object(node: Node, depth: number): Map<string, Node> {
    const entries = new Map<string, Node>();
    while (this.hasMore(node, "}", entries.size)) {
      if (this.peek() !== '"') this.expected(node, "a key in double quotes");
      const { at } = this;
      const key = this.string(node);
      const child = new Node(this.text, at, node, key);
      const earlier = entries.get(key);
      if (earlier !== undefined) {
        const remedy = "Rename or remove one.";
        const position = positionIn(this.text, earlier.at);
        child.refuse(`Duplicate key ${describe(key)}: it is also at ${position}. ${remedy}`);
      }
      if (this.peek() !== ":") this.expectedAfter(node, '":" after the key', at);
      this.at++;
      child.value = this.value(child, depth);
      entries.set(key, child);
    }
    return entries;
  }

  private array(node: Node, depth: number): Node[] {
    const items: Node[] = [];
    while (this.hasMore(node, "]", items.length)) {
      const child = new Node(this.text, this.at, node, items.length);
      child.value = this.value(child, depth);
      items.push(child);
    }
    return items;
  }

  /**
   * Passes the opening bracket or a comma, and returns true if an item follows. Otherwise it passes
   * `closer`.
   */
  private hasMore(node: Node, closer: string, count: number): boolean {
    const isOver = count > 0 && this.peek() !== ",";
    const comma = isOver ? -1 : this.at++;
    if (this.peek() !== closer) return !isOver || this.expected(node, `"," or "${closer}"`);
    if (count > 0 && !isOver) this.refuse(node, "JSON allows no trailing comma. Remove it.", comma);
    this.at++;
    return false;
  }

  private string(node: Node): string {
    const { text, escape } = this;
    const start = this.at;
    let isPlain = true;
    for (let i = start + 1; ;) {
      const char = text.charAt(i);
      if (char === '"') {
        this.at = i + 1;
        if (isPlain) return text.slice(start + 1, i);
        return JSON.parse(text.slice(start, i + 1)) as string;
      }
      escape.lastIndex = i;
      if (char >= " " && char !== "\\") i++;
      else if (escape.test(text)) [i, isPlain] = [escape.lastIndex, false];
      else this.refuse(node, explainBadString(text.slice(start, i), char), i);
    }
  }

  private number(node: Node, numeral: string): number | bigint {
    if (!NUMBER.test(numeral)) {
      const remedy = "Write one like 12, -0.5 or 1e-3.";
      this.refuse(node, `${describe(numeral)} is not a JSON number. ${remedy}`);
    }
    const value = Number(numeral);
    if (!Number.isFinite(value))
      this.refuse(node, 'This number is too large. For infinity, write "Infinity".');
    this.at += numeral.length;
    return Math.abs(value) < 2 ** 53 || /[.eE]/.test(numeral) ? value : BigInt(numeral);
  }

  /**
   * Like `expected`, after a key. If a smart quote was meant to close the key, it reports that
   * quote.
   */
  private expectedAfter(node: Node, what: string, keyAt: number): never {
    const offset = this.text.slice(keyAt, this.at).search(/[“”]/);
    if (offset >= 0) this.at = keyAt + offset;
    this.expected(node, what);
  }

  private expected(node: Node, what: string): never {
    this.refuse(node, explainUnexpected(this.text, this.at, what));
  }

  private refuse(node: Node, cause: string, at = this.at): never {
    fail("INVALID_SCENE", `${node.location(at)}: ${cause}`);
  }
}

/** What people type that JSON does not allow, and what to tell them. */
const COMMON_MISTAKES: readonly (readonly [RegExp, string])[] = [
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
function explainUnexpected(text: string, at: number, expected: string): string {
  if (at >= text.length) {
    return `Expected ${expected}, but the text ends. It is cut short, or a bracket is not closed.`;
  }
  const ahead = text.slice(at, at + 40);
  const mistake = COMMON_MISTAKES.find(([pattern]) => pattern.test(ahead));
  if (mistake !== undefined) return mistake[1];
  const token = /^([\p{L}\d_$]+|[^\p{C}\p{Z}])/u.exec(ahead)?.[0];
  if (token !== undefined) return `Expected ${expected}, not ${describe(token)}.`;
  const code = (ahead.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return `Expected ${expected}, not the invisible character U+${code}. Delete it.`;
}

/** Says why a string, of which `body` has been read, does not go on at the character `next`. */
function explainBadString(body: string, next: string): string {
  if (next === "\\")
    return "A backslash starts an escape such as \\n or \\u00e9. For itself, write \\\\.";
  if (!["", "\n", "\r"].includes(next))
    return `A string cannot hold this character. Write ${describe(next)}.`;
  return /[“”]/.test(body)
    ? 'This string is not closed, but has a smart quote. Use straight double quotes (").'
    : 'This string is not closed. End it with ", and write a line break as \\n.';
}
