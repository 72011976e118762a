import { describe, fail, shorten, type ErrorCode } from "../../../base/errors.js";

/**
 * A whole number that a double would round is a bigint. An object is a map, which keeps the file's
 * order.
 */
export type Value = null | boolean | number | bigint | string | Node[] | Map<string, Node>;

/**
 * One value of a parsed JSON text. It knows its position and its path, so that errors can give
 * them.
 */
export class Node {
  value: Value = null;

  /** `at` is where it begins in `text`, which is at its key if it has one. */
  constructor(
    private readonly text: string,
    readonly at: number,
    private readonly parent?: Node,
    readonly key: string | number = "",
  ) {}

  /** The path to it from the root, as in `entities["#7"].Position.x`. */
  get path(): string {
    const { parent, key } = this;
    if (parent === undefined) return "";
    const { path } = parent;
    if (typeof key === "number") return `${path}[${key}]`;
    if (!/^[\p{L}_$][\p{L}\d_$]{0,60}$/u.test(key)) return `${path}[${describe(key)}]`;
    return path === "" ? key : `${path}.${key}`;
  }

  /** The start of a message about it, as in `Scene, line 3, column 5, at entities.tank`. */
  location(at = this.at): string {
    const { path } = this;
    return `Scene, ${positionIn(this.text, at)}${path === "" ? "" : `, at ${path}`}`;
  }

  refuse(cause: string, code: ErrorCode = "INVALID_SCENE"): never {
    fail(code, `${this.location()}: ${cause}`);
  }

  expected(what: string): never {
    this.refuse(`Expected ${what}, not ${summaryOf(this.value)}.`);
  }

  /** The value under a key or an index, if there is one. */
  get(key: string | number): Node | undefined {
    const { value } = this;
    if (typeof key === "number") return Array.isArray(value) ? value[key] : undefined;
    return value instanceof Map ? value.get(key) : undefined;
  }

  require(key: string): Node {
    return this.get(key) ?? this.refuse(`The key "${key}" is missing.`);
  }

  /** Its entries, if it is an object. Otherwise it throws that `what` was expected. */
  entries(what: string): Map<string, Node> {
    return this.value instanceof Map ? this.value : this.expected(what);
  }

  /** Throws unless it is an object with no keys but these. */
  checkKeys(known: readonly string[]): void {
    const list = known.map(describe).join(", ");
    for (const [key, child] of this.entries(`an object with keys among ${list}`)) {
      if (!known.includes(key)) child.refuse(`Unknown key ${describe(key)}. Use one of ${list}.`);
    }
  }

  /** Its items, if it is an array. Otherwise it throws that `what` was expected. */
  items(what: string): Node[] {
    return Array.isArray(this.value) ? this.value : this.expected(what);
  }

  /** Its value, which must be a whole number in this range. -0 is read as 0. */
  integer(lowest: number, highest = Number.MAX_SAFE_INTEGER): number {
    const value = this.value as number;
    if (Number.isInteger(value) && value >= lowest && value <= highest) return value + 0;
    const isOpen = highest === Number.MAX_SAFE_INTEGER;
    const range = isOpen ? `, ${lowest} or more` : ` from ${lowest} to ${highest}`;
    this.expected(`a whole number${range}`);
  }
}

export function summaryOf(value: unknown): string {
  if (typeof value === "bigint") return shorten(String(value));
  return value instanceof Map ? "an object" : describe(value);
}

/**
 * The line and column of an offset. Both count from 1, and columns count code points. A line ends
 * with LF, CR or both.
 */
export function positionIn(text: string, at: number): string {
  let [line, column] = [1, 1];
  for (let i = 0; i < at; i++) {
    const char = text[i];
    if (char === "\n" || (char === "\r" && text[i + 1] !== "\n")) [line, column] = [line + 1, 1];
    else if (char < "\udc00" || char > "\udfff") column++;
  }
  return `line ${line}, column ${column}`;
}

/** Throws if `identify` gives the same value for two of the nodes. `what` starts the message. */
export function checkDistinct(
  nodes: readonly Node[],
  identify: (node: Node, i: number) => unknown,
  what: string,
): void {
  const seen = new Map<unknown, Node>();
  nodes.forEach((node, i) => {
    const identity = identify(node, i);
    const earlier = seen.get(identity);
    if (earlier !== undefined)
      node.refuse(`${what} is listed at ${earlier.path} already. Remove one.`);
    seen.set(identity, node);
  });
}
