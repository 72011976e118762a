import {
  checkChoice,
  checkFunction,
  checkName,
  checkOptions,
  checkRange,
  transientOption,
} from "../base/arguments.js";
import { fail } from "../base/errors.js";
import type { Resource } from "../resources/resource.js";
import type { FieldValues, Schema } from "../world/components/component.js";
import type { Given } from "../world/components/table.js";
import { MAX_ENTITY } from "../world/entities/entity.js";
import { coreOf, type World } from "../world/world.js";
import { EventBuffer, ReaderPosition, type EventVisitor } from "./event-buffer.js";

/** The options of an `EventQueue`. */
export interface EventQueueOptions<S extends Schema> {
  /** The fields of an event, written as the schema of a component. By default it has none. */
  readonly fields?: S | undefined;
  /** The most unread events that a reader can have: 65,536 by default, and at most 2^24 - 1. */
  readonly capacity?: number | undefined;
  /** What `send` does when a reader has `capacity` unread events. By default it throws. */
  readonly overflow?: "throw" | "drop-oldest" | undefined;
  /** Leaves it out of snapshots, checksums and saves. A restore or load then leaves it as it is. */
  readonly transient?: boolean | undefined;
}

const NO_VALUES: Given = {};

/** Carries typed events between systems. Each is kept until every reader has seen it. */
export class EventQueue<S extends Schema = Record<string, never>> {
  /** The name that it was given, which saves know it by. */
  readonly name: string;
  readonly #buffer: EventBuffer;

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
    const buffer = new EventBuffer(core, { name, label }, fields, capacity, overflow !== "throw");
    this.name = name;
    this.#buffer = buffer;
    const { objectColumns } = buffer.table;
    if (!isTransient && objectColumns.length !== 0) {
      core.afterRestore.add(() => buffer.rows.releaseFreeRows());
    }
    core.registry.add({
      name,
      state: isTransient ? undefined : buffer,
      saved: { kind: "events", inner: buffer },
      objectColumns,
      isTransient,
      check: () => buffer.check(),
    });
  }

  /** Its kind and name, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#buffer.table.label;
  }

  /**
   * Copies an event, with defaults for the fields left out, for every open reader to see.
   * If it throws, nothing has been sent. O(readers).
   * @throws {HookworkError} `QUEUE_FULL` if a reader lags by `capacity`, unless `overflow` allows
   * it.
   */
  send(values?: Partial<FieldValues<S>> & object): void {
    this.#buffer.send(values === undefined ? NO_VALUES : values);
  }

  /**
   * Opens a reader, which sees what is sent from now on. O(readers).
   * @throws {HookworkError} `DUPLICATE_NAME` if an open reader of this queue has the name.
   */
  reader(name: string): EventReader<S> {
    const buffer = this.#buffer;
    buffer.core.lock.check();
    checkName(name, new Set());
    if (buffer.findReader(name) !== undefined) {
      fail(
        "DUPLICATE_NAME",
        `${buffer.table.label} has a reader "${name}". Close it, or choose another name.`,
      );
    }
    const position = new ReaderPosition(name);
    buffer.readers.push(position);
    return new EventReader(buffer, position);
  }
}

/** An event, as a callback sees it. The object is reused, so copy what you keep. */
export type EventView<S> = Readonly<Resource<S>>;

/** Reads an event queue at its own pace. `queue.reader` makes one. */
export class EventReader<S> {
  readonly #buffer: EventBuffer;
  readonly #position: ReaderPosition;

  /** @internal */
  constructor(buffer: EventBuffer, position: ReaderPosition) {
    this.#buffer = buffer;
    this.#position = position;
  }

  /** The name that it was opened with. */
  get name(): string {
    return this.#position.name;
  }

  /** How many events it has yet to read. */
  get size(): number {
    return this.#position.unread;
  }

  /** How many events it has ever lost to `overflow: "drop-oldest"`. */
  get missed(): number {
    return this.#position.missed;
  }

  /**
   * Reads the unread events, oldest first, until `visit` returns `STOP`. One that is sent meanwhile
   * waits for the next call. An event counts as seen once its callback has begun. O(events).
   */
  each(visit: (event: EventView<S>) => unknown): void;
  each<Arg>(visit: (event: EventView<S>, arg: Arg) => unknown, arg: Arg): void;
  each<Arg>(visit: (event: EventView<S>, arg: Arg) => unknown, arg?: Arg): void {
    checkFunction("The callback of an event reader", visit);
    this.#buffer.each(this.#position, visit as EventVisitor<Arg>, arg as Arg);
  }

  /** Skips the unread events. O(events). */
  clear(): void {
    this.#buffer.clear(this.#position);
  }

  /** Skips the unread events, takes no more, and frees its name. O(events + readers). */
  close(): void {
    this.#buffer.close(this.#position);
  }
}
