import { describeThrown, HookworkError, type ErrorCode } from "./errors.js";

/** An error as it was before it was first blamed, and whom it names now, outermost first. */
interface Charge {
  readonly message: string;
  readonly stack: unknown;
  culprits: readonly string[];
}

/** One object may be thrown any number of times, so its message must not grow with each. */
const MAX_CULPRITS = 4;

const charges = /* @__PURE__ */ new WeakMap<Error, Charge>();

const messageOf = ({ culprits, message }: Charge): string => [...culprits, message].join(": ");

/**
 * Names `culprit` in what its code threw. An `Error` stays the same object, so that a `catch` still
 * knows its class and code. Anything else is wrapped, under `code`.
 */
export function blame(thrown: unknown, culprit: string, code: ErrorCode): Error {
  const isError = thrown instanceof Error && typeof thrown.message === "string";
  if (!isError || !Object.isExtensible(thrown)) {
    const what = isError ? thrown.message : `it threw ${describeThrown(thrown)}.`;
    return Object.assign(new HookworkError(code, `${culprit}: ${what}`), { cause: thrown });
  }
  let charge = charges.get(thrown);
  if (charge === undefined || messageOf(charge) !== thrown.message) {
    charge = { message: thrown.message, stack: thrown.stack, culprits: [] };
    charges.set(thrown, charge);
  }
  const { message, stack, culprits } = charge;
  const place = culprits.indexOf(culprit);
  if (place === 0) return thrown;
  // If the culprit is named already, the names after it are from an earlier throw.
  const inner = place > 0 ? culprits.slice(0, place) : culprits.slice(1 - MAX_CULPRITS);
  charge.culprits = [culprit, ...inner];
  const blamed = messageOf(charge);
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
