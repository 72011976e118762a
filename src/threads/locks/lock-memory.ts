import { isObject, refuse } from "../../world/arguments.js";
import { type LockOptions, timeoutOf } from "./lock-word.js";

const VERSION = 1;

/** What to post to another thread, for `attach`. Its contents are private. */
export interface LockDescription<Kind extends string> {
  readonly kind: Kind;
  readonly version: number;
}

interface LockMemory<Kind extends string> extends LockDescription<Kind> {
  readonly words: Int32Array;
  readonly timeout: number;
}

/** Options that make a constructor use existing memory. */
class Attachment {
  constructor(readonly memory: LockMemory<string>) {}
}

export function attachment(kind: string, description: unknown): object {
  const memory = (isObject(description) ? description : {}) as Partial<LockMemory<string>>;
  if (memory.kind !== kind || memory.version !== VERSION || !(memory.words instanceof Int32Array)) {
    refuse(`The argument of ${kind}.attach`, `the description of a ${kind}`, description);
  }
  return new Attachment(memory as LockMemory<string>);
}

export const isAttachment = (options: unknown): options is Attachment =>
  options instanceof Attachment;

/** The memory that `options` attach to, or else `length` new words. */
export function lockMemory<Kind extends string>(
  kind: Kind,
  length: number,
  options: LockOptions | undefined,
): LockMemory<Kind> {
  if (isAttachment(options)) return { ...options.memory, kind };
  const timeout = timeoutOf(kind, options, Infinity);
  const Buffer = typeof SharedArrayBuffer === "function" ? SharedArrayBuffer : ArrayBuffer;
  return { kind, version: VERSION, words: new Int32Array(new Buffer(4 * length)), timeout };
}
