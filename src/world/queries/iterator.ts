import { NONE, type Entity } from "../entities/entity.js";
import { fail } from "../../base/errors.js";
import type { Walk, Walks } from "./walks.js";

/** What an iterator needs of `Walks`. */
export type WalkSource = Pick<Walks, "core" | "open" | "advance" | "close">;

/** Closes the iterators that were left open, since they would hold entity numbers for ever. */
export let expireAll: (iterators: readonly WalkIterator[]) => void;

/** A safe walk for `for...of`. Written out, since a generator is several times slower. */
export class WalkIterator implements IterableIterator<Entity> {
  readonly #walks: WalkSource;
  #walk: Walk | undefined;
  #hasExpired = false;

  static {
    expireAll = (iterators) => {
      while (iterators.length > 0) {
        const last = iterators[iterators.length - 1];
        last.#hasExpired = true;
        last.#close();
      }
    };
  }

  constructor(walks: WalkSource, from: Entity, isReversed = false) {
    this.#walks = walks;
    this.#walk = walks.open(from, NONE, isReversed);
    walks.core.iterators.push(this);
  }

  next(): IteratorResult<Entity, undefined> {
    const value = this.#walk === undefined ? NONE : this.#walks.advance(this.#walk);
    const done = value === NONE;
    if (done) this.#finish();
    // One object literal for both outcomes, which the JIT can then leave out.
    return { value: done ? undefined : value, done } as IteratorResult<Entity, undefined>;
  }

  return(): IteratorResult<Entity, undefined> {
    this.#close();
    return { value: undefined, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #finish(): void {
    if (this.#hasExpired) {
      fail(
        "ITERATOR_CLOSED",
        "This iterator was closed at the end of a step. To go on across steps, copy the " +
          "entities' handles to an array, or keep a cursor.",
      );
    }
    this.#close();
  }

  #close(): void {
    const walk = this.#walk;
    if (walk === undefined) return;
    this.#walk = undefined;
    const { iterators } = this.#walks.core;
    iterators[iterators.lastIndexOf(this)] = iterators[iterators.length - 1];
    iterators.pop();
    this.#walks.close(walk);
  }
}
