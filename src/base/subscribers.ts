import { checkFunction } from "./arguments.js";
import type { DeferredError } from "./errors.js";

interface Subscriber<Arg> {
  readonly callback: (arg: Arg) => unknown;
  isSubscribed: boolean;
}

/** Callbacks, in order of subscription. */
export class Subscribers<Arg> {
  /**
   * The array is replaced and never changed, so a `call` in progress keeps the one it began with.
   */
  all: readonly Subscriber<Arg>[] = [];

  /** Returns a function that unsubscribes. */
  add(callback: (arg: Arg) => unknown, place: "first" | "last" = "last"): () => void {
    checkFunction("An observer", callback);
    const subscriber = { callback, isSubscribed: true };
    this.all = place === "first" ? [subscriber, ...this.all] : [...this.all, subscriber];
    return () => {
      subscriber.isSubscribed = false;
      this.all = this.all.filter((other) => other !== subscriber);
    };
  }

  /**
   * Calls each subscriber, and keeps what they throw in `errors`. If `subject` is given, it stops
   * as soon as a callback has removed `arg` from that.
   */
  call(arg: Arg, errors: DeferredError, subject?: { has(arg: Arg): boolean }): void {
    for (let i = 0, { all } = this; i < all.length && subject?.has(arg) !== false; i++) {
      const { callback, isSubscribed } = all[i];
      try {
        if (isSubscribed) callback(arg);
      } catch (error) {
        errors.keep(error);
      }
    }
  }
}
