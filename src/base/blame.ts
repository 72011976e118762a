import { describeThrown, HookworkError, type ErrorCode } from "./errors.js";

/** An error's original message and stack, and the names put in front of them, outermost first. */
interface Attribution {
  readonly message: string;
  readonly stack: unknown;
  culprits: readonly string[];
}

/** One object may be thrown any number of times, so its message must not grow with each. */
const MAX_CULPRITS = 4;

const attributions = /* @__PURE__ */ new WeakMap<Error, Attribution>();

const messageOf = ({ culprits, message }: Attribution): string => [...culprits, message].join(": ");

/**
 * Puts the name of the system or task that threw, `culprit`, in front of an error's message. An
 * `Error` stays the same object, so that a `catch` still knows its class and code. Any other value
 * is wrapped in a `HookworkError` with `code`.
 */
export function blame(thrown: unknown, culprit: string, code: ErrorCode): Error {
  const isError = thrown instanceof Error && typeof thrown.message === "string";
  if (!isError || !Object.isExtensible(thrown)) {
    const what = isError ? thrown.message : `it threw ${describeThrown(thrown)}.`;
    return Object.assign(new HookworkError(code, `${culprit}: ${what}`), { cause: thrown });
  }
  let attribution = attributions.get(thrown);
  if (attribution === undefined || messageOf(attribution) !== thrown.message) {
    attribution = { message: thrown.message, stack: thrown.stack, culprits: [] };
    attributions.set(thrown, attribution);
  }
  const { message, stack, culprits } = attribution;
  const place = culprits.indexOf(culprit);
  if (place === 0) return thrown;
  // If the culprit is named already, the names after it are from an earlier throw.
  const inner = place > 0 ? culprits.slice(0, place) : culprits.slice(1 - MAX_CULPRITS);
  attribution.culprits = [culprit, ...inner];
  const blamed = messageOf(attribution);
  rewrite(thrown, "message", blamed);
  if (typeof stack !== "string") return thrown;
  // V8 prints the stack of an uncaught error, which starts with a copy of the message.
  const heading = message === "" ? /(: )?(?=\n|$)/ : `: ${message}`;
  const blamedStack = stack.replace(heading, () => `: ${blamed}`);
  rewrite(thrown, "stack", blamedStack);
  return thrown;
}

function rewrite(error: Error, key: string, value: string): void {
  Reflect.defineProperty(error, key, { value, writable: true, configurable: true });
}
