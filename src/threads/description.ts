/**
 * How a shared object gets to another thread. The thread that made it posts its `description`,
 * which holds its buffers and settings, and the other thread passes that to the class's `attach`.
 */
import { isObject, refuse } from "../base/arguments.js";
import { hide, internalsAs } from "../base/internals.js";
import { allocate, sharedMemory } from "../base/memory.js";

/**
 * The version of the descriptions' contents and of the layout of their buffers. Two threads may
 * have different copies of the library, which must agree on it.
 */
const VERSION = 1;

/** Plain data and shared buffers, to post to another thread. Its contents are private. */
export interface Description<Kind extends string = string> {
  /** The name of the class whose `attach` takes it. */
  readonly kind: Kind;
  /** Only `attach` may read this. */
  readonly contents: unknown;
}

export const describeShared = <Kind extends string>(
  kind: Kind,
  contents: object,
): Description<Kind> => ({ kind, contents: { ...contents, version: VERSION } });

/** Returns the contents of a description. Throws unless it is of this `kind` and version. */
export function contentsOf(kind: string, description: unknown): object {
  const what = `The argument of ${kind}.attach`;
  const given: Partial<Description> = isObject(description) ? description : {};
  const expected = `the description of a ${kind}`;
  if (!isObject(given.contents)) refuse(what, expected, description);
  if (given.kind !== kind) refuse(what, expected, given.kind);
  const { version }: { version?: unknown } = given.contents;
  if (version !== VERSION) refuse(what, `of version ${VERSION}`, version);
  return given.contents;
}

/** The internals of options that tell a constructor to attach to an object that exists. */
class Attachment {
  constructor(readonly contents: object) {}
}

/**
 * Marks `options` so that a constructor which is given them uses the memory in `contents`, and
 * makes none. This is how `attach` calls a public constructor without that having a second
 * parameter.
 */
export const attachTo = <Options extends object>(contents: object, options: Options): Options =>
  hide<Options>(options, new Attachment(contents));

/** The contents that `attachTo` put in `options`, or `undefined` for a user's own options. */
export const attachedContents = (options: unknown): object | undefined =>
  internalsAs(options, Attachment)?.contents;

/**
 * Zeroed words, which are shared wherever `SharedArrayBuffer` exists, and otherwise serve one
 * thread. They are shared even in a page that is not isolated, so that posting them never makes a
 * silent copy.
 */
export const sharedWords = (length: number): Int32Array =>
  allocate(Int32Array, length, sharedMemory(true));

/**
 * The buffers of one shared object. It makes new ones or, given those of a description, hands them
 * out again in the same order. So the same constructors serve both to create and to attach.
 */
export class SharedBuffers {
  /** Whether this thread is creating the object, and so must initialize its memory. */
  readonly isNew: boolean;
  private taken = 0;

  constructor(readonly all: ArrayBufferLike[] = []) {
    this.isNew = all.length === 0;
  }

  /** The next buffer, as `length` words. */
  words(length: number): Int32Array {
    if (this.isNew) this.all.push(sharedWords(length).buffer);
    return new Int32Array(this.all[this.taken++]);
  }
}
