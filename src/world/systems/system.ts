import {
  checkChoice,
  checkOptions,
  checkPlainFunction,
  checkRange,
  refuse,
} from "../../base/arguments.js";

/**
 * A function that runs in each step. It may not be async. `dt` is what was passed to `world.step`.
 */
export type System = (dt: number) => unknown;

/** The options of `world.system`, which say when a system runs. */
export interface SystemOptions {
  /** One of the world's phases: `"update"` by default. */
  readonly phase?: string | undefined;
  /** The names of systems that it must run before. They may be added later. */
  readonly before?: string | readonly string[] | undefined;
  /** The names of systems that it must run after. They may be added later. */
  readonly after?: string | readonly string[] | undefined;
  /** Called when the system's turn comes. The system is skipped unless the result is truthy. */
  readonly when?: (() => unknown) | undefined;
  /**
   * It runs only when `world.tick` is a multiple of this, and gets the sum of `dt` since it last
   * ran.
   */
  readonly every?: number | undefined;
  /** With `every`, it runs when `tick % every` equals this, so that slow systems can take turns. */
  readonly offset?: number | undefined;
}

/** A system in its world. */
export interface SystemControl {
  /** The name that `before` and `after` know it by. */
  readonly name: string;
  /** The phase that it runs in. */
  readonly phase: string;
  /** A system that is switched off keeps its place, and misses its turns. */
  enabled: boolean;
  /** Takes it out, and frees its name. Returns false if it was removed already. */
  remove(): boolean;
}

export const SYSTEM_OPTIONS = ["phase", "before", "after", "when", "every", "offset"];

/** A system with its checked options. */
export class SystemEntry {
  readonly label: string;
  readonly phase: string;
  /** The index of its phase among the world's phases. */
  readonly rank: number;
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly when: (() => unknown) | undefined;
  readonly every: number;
  readonly offset: number;
  /** Names in `before` and `after` that may be missing, because those systems were removed. */
  readonly removedNames = new Set<string>();
  readonly control: SystemControl;
  isEnabled = true;
  isRemoved = false;
  /** With `every`, the sum of `dt` since its last turn. */
  elapsed = 0;

  constructor(
    readonly name: string,
    readonly run: System,
    options: SystemOptions,
    phases: readonly string[],
    remove: (entry: SystemEntry) => boolean,
  ) {
    const subject = `system "${name}"`;
    this.label = `System "${name}"`;
    const remedy = "A step never waits: start such work as a task, with tasks.start and function*.";
    checkPlainFunction(this.label, run, remedy);
    checkOptions(subject, options, SYSTEM_OPTIONS);
    const { phase = "update", when, every = 1, offset = 0 } = options;
    checkChoice(`The phase of ${subject}`, phase, phases);
    if (when !== undefined) checkPlainFunction(`The when option of ${subject}`, when);
    if (!Number.isInteger(every) || every < 1) {
      refuse(`The every option of ${subject}`, "a whole number of steps, 1 or more", every);
    }
    checkRange(`The offset of ${subject}`, offset, 0, every - 1);
    this.phase = phase;
    this.rank = phases.indexOf(phase);
    this.before = listOfNames(`The before option of ${subject}`, options.before ?? []);
    this.after = listOfNames(`The after option of ${subject}`, options.after ?? []);
    this.when = when;
    this.every = every;
    this.offset = offset;
    this.control = controlOf(this, remove);
  }
}

/** A checked copy of a name, or of an array of them. */
export function listOfNames(what: string, names: unknown): string[] {
  const list: unknown[] = Array.isArray(names) ? names : [names];
  return Array.from(list, (name) =>
    typeof name === "string" && name !== "" ? name : refuse(what, "a name or names", name),
  );
}

function controlOf(entry: SystemEntry, remove: (entry: SystemEntry) => boolean): SystemControl {
  return Object.freeze({
    name: entry.name,
    phase: entry.phase,
    get enabled(): boolean {
      return entry.isEnabled;
    },
    set enabled(value: unknown) {
      if (typeof value !== "boolean") refuse(`The enabled of ${entry.label}`, "a boolean", value);
      entry.isEnabled = value;
    },
    remove: () => remove(entry),
  });
}
