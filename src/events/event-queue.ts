import {
  checkChoice,
  checkName,
  checkOptions,
  checkRange,
  transientOption,
} from "../base/arguments.js";
import { fail } from "../base/errors.js";
import type { FieldValues, Schema } from "../world/components/component.js";
import type { Given } from "../world/components/table.js";
import { MAX_ENTITY } from "../world/entities/entity.js";
import { coreOf, type World } from "../world/world.js";
import { registerChannel } from "./channel-state.js";
import { Channel, Place } from "./event-buffer.js";
import { checkChannel } from "./check.js";
import { EventReader } from "./event-reader.js";

/** The options of an `EventQueue`. */
export interface EventQueueOptions<S extends Schema> {
  /** What an event holds, as in a component. By default, nothing. */
  readonly fields?: S | undefined;
  /** The most unread events that a reader can have: 65,536 by default, and at most 2^24 - 1. */
  readonly capacity?: number | undefined;
  /** What `send` does when a reader has that many. By default it throws. */
  readonly overflow?: "throw" | "drop-oldest" | undefined;
  /** Leaves it out of snapshots, checksums and saves. A restore or load then leaves it as it is. */
  readonly transient?: boolean | undefined;
}

const NO_VALUES: Given = {};

/** Carries typed events between systems. Each is kept until every reader has seen it. */
export class EventQueue<S extends Schema = Record<string, never>> {
  /** The name that it was given, which saves know it by. */
  readonly name: string;
  readonly #channel: Channel;

  /**
   * Defines a queue, which lasts as long as the world.
   * @throws {HookworkError} `DUPLICATE_NAME` if the world has the name already.
   */
  constructor(world: World, name: string, options: EventQueueOptions<S> = {}) {
    const core = coreOf(world);
    checkName(name, core.registry.names);
    const label = `EventQueue "${name}"`;
    checkOptions(label, options, ["fields", "capacity", "overflow", "transient"]);
    const isTransient = transientOption(label, options);
    const { fields = {}, capacity = 65_536, overflow = "throw" } = options;
    checkRange(`The capacity of ${label}`, capacity, 1, MAX_ENTITY);
    checkChoice(`The overflow option of ${label}`, overflow, ["throw", "drop-oldest"]);
    const channel = new Channel(core, { name, label }, fields, capacity, overflow !== "throw");
    this.name = name;
    this.#channel = channel;
    registerChannel(channel, isTransient, () => checkChannel(channel));
  }

  /** Its kind and name, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#channel.table.label;
  }

  /**
   * Copies an event, with defaults for the fields left out, for every open reader to see.
   * All or nothing. O(readers).
   * @throws {HookworkError} `QUEUE_FULL` if a reader lags by `capacity`, unless `overflow` allows it.
   */
  send(values?: Partial<FieldValues<S>> & object): void {
    this.#channel.send(values === undefined ? NO_VALUES : values);
  }

  /**
   * Opens a reader, which sees what is sent from now on. O(readers).
   * @throws {HookworkError} `DUPLICATE_NAME` if an open reader of this queue has the name.
   */
  reader(name: string): EventReader<S> {
    const { core, places, table } = this.#channel;
    core.lock.check();
    checkName(name, new Set());
    if (places.some((place) => place.name === name)) {
      fail(
        "DUPLICATE_NAME",
        `${table.label} has a reader "${name}". Close it, or choose another name.`,
      );
    }
    const place = new Place(name);
    places.push(place);
    return new EventReader(this.#channel, place);
  }
}
