/** Memory that threads share, and the descriptions by which they hand it to each other. */
import { isObject, refuse } from "../base/arguments.js";

const VERSION = 1;

/** Plain data and shared buffers, to post to another thread. Its contents are private. */
export interface Description<Kind extends string = string> {
  /** The name of the class whose `attach` takes it. */
  readonly kind: Kind;
  /** For `attach` alone. */
  readonly contents: unknown;
}

interface Versioned {
  /** That of its layout, which both threads' copies of the library must agree on. */
  readonly version: number;
}

export const describeShared = <Kind extends string>(
  kind: Kind,
  contents: object,
): Description<Kind> => ({ kind, contents: { ...contents, version: VERSION } satisfies Versioned });

/** The contents of a description, once it is known to be of this `kind` and version. */
export function contentsOf(kind: string, description: unknown): object {
  const what = `The argument of ${kind}.attach`;
  const given: Partial<Description> = isObject(description) ? description : {};
  const expected = `the description of a ${kind}`;
  if (!isObject(given.contents)) refuse(what, expected, description);
  if (given.kind !== kind) refuse(what, expected, given.kind);
  const { version }: Partial<Versioned> = given.contents;
  if (version !== VERSION) refuse(what, `of version ${String(VERSION)}`, version);
  return given.contents;
}

/** Zeroed words: shared where that is possible, and otherwise good for one thread. */
export const sharedWords = (length: number): Int32Array =>
  new Int32Array(
    typeof SharedArrayBuffer === "function"
      ? new SharedArrayBuffer(4 * length)
      : new ArrayBuffer(4 * length),
  );

/**
 * Makes arrays or, given the `buffers` of another thread's Memory, hands those out again in the
 * same order. So one constructor serves both to create and to attach.
 */
export class SharedBuffers {
  private taken = 0;
  readonly isNew: boolean;

  constructor(readonly buffers: ArrayBufferLike[] = []) {
    this.isNew = buffers.length === 0;
  }

  words(length: number): Int32Array {
    if (this.isNew) this.buffers.push(sharedWords(length).buffer);
    return new Int32Array(this.buffers[this.taken++]);
  }
}

/** Passed in place of options, it makes a constructor use what a description holds. */
export class Attachment {
  readonly contents: object;

  constructor(kind: string, description: unknown) {
    this.contents = contentsOf(kind, description);
  }
}
