import { checkFunction } from "../base/arguments.js";
import type { Resource } from "../resources/resource.js";
import type { Channel, Place } from "./event-buffer.js";

/** An event, as a callback sees it. The object is reused, so copy what you keep. */
export type EventView<S> = Readonly<Resource<S>>;

/** One consumer's place in an event queue. Made by `queue.reader`. */
export class EventReader<S> {
  readonly #channel: Channel;
  readonly #place: Place;

  /** @internal */
  constructor(channel: Channel, place: Place) {
    this.#channel = channel;
    this.#place = place;
  }

  /** The name that it was opened with. */
  get name(): string {
    return this.#place.name;
  }

  /** How many events it has yet to read. */
  get size(): number {
    return this.#place.unread;
  }

  /** How many events it has ever lost to `overflow: "drop-oldest"`. */
  get missed(): number {
    return this.#place.missed;
  }

  /**
   * Reads the unread events, oldest first, until `visit` returns `STOP`. One that is sent meanwhile
   * waits for the next call. An event counts as seen once its callback has begun. O(events).
   */
  each(visit: (event: EventView<S>) => unknown): void;
  each<Arg>(visit: (event: EventView<S>, arg: Arg) => unknown, arg: Arg): void;
  each<Arg>(visit: (event: EventView<S>, arg: Arg) => unknown, arg?: Arg): void {
    checkFunction("The callback of an event reader", visit);
    this.#channel.each(this.#place, visit as (event: object, arg: Arg) => unknown, arg as Arg);
  }

  /** Skips the unread events. O(events). */
  clear(): void {
    this.#channel.clear(this.#place);
  }

  /** Skips the unread events, takes no more, and frees its name. O(events + readers). */
  close(): void {
    this.#channel.close(this.#place);
  }
}
