import { deepStrictEqual } from "node:assert";
import { ascending, range } from "../../support/collections.js";
import { Subject } from "./subject.js";

/**
 * A subject whose observers and disposers keep books of what they hear. Faults are noted rather
 * than thrown, since the world holds back an observer's error, and keeps only the first.
 */
export class Ledger {
  readonly subject: Subject;
  /** How many `onAdd` calls there have been for each observed set. */
  readonly arrivals: Record<string, number> = {};
  readonly faults: string[] = [];
  /** Runs at the end of every callback. */
  react: (entity: number) => void = () => {};
  private readonly heard = new Map<string, Set<number>>();
  /** For each observed component, the entities that were announced and not yet disposed of. */
  private readonly undisposed = new Map<string, Set<number>>();
  /** The entities that the `init` of a `spawnMany` in progress has seen. */
  readonly unborn = new Set<number>();

  constructor({ capacity, padding, observed }) {
    this.subject = new Subject(capacity, padding, (name) => {
      if (!observed.includes(name)) return undefined;
      this.undisposed.set(name, new Set());
      return (e) =>
        this.note("dispose", name, e, this.undisposed.get(name).delete(e) || this.unborn.has(e));
    });
    for (const name of observed) this.observe(name);
  }

  /** Spawns in bulk, allowing for disposers that run on entities that were never announced. */
  spawnMany(args: unknown[], init?: (entity: number) => void) {
    const seen = [];
    try {
      this.subject.spawnMany(...args, (e) => {
        seen.push(e);
        this.unborn.add(e);
        init?.(e);
      });
    } finally {
      for (const e of seen) this.unborn.delete(e);
    }
  }

  /** Verifies that callbacks alternated, and that the books agree with the world. */
  verify() {
    const { subject } = this;
    deepStrictEqual(this.faults, []);
    const numbers = range(1, subject.world.capacity);
    for (const [name, entities] of [...this.heard, ...this.undisposed]) {
      const members = numbers.filter((e) => subject.has(name, e));
      deepStrictEqual({ [name]: ascending(entities) }, { [name]: members });
    }
  }

  private observe(name: string) {
    const { world, sets } = this.subject;
    const heard = new Set<number>();
    this.heard.set(name, heard);
    this.arrivals[name] = 0;
    world.onAdd(sets[name], (e) => {
      const isDue = !heard.has(e) && !this.undisposed.get(name)?.has(e);
      heard.add(e);
      this.undisposed.get(name)?.add(e);
      this.arrivals[name]++;
      this.note("onAdd", name, e, isDue);
    });
    world.onRemove(sets[name], (e) => this.note("onRemove", name, e, heard.delete(e)));
  }

  private note(callback: string, name: string, e: number, isDue: boolean) {
    if (!isDue) this.faults.push(`${callback}(${name}) ran out of turn for ${e}`);
    if (!this.subject.has(name, e))
      this.faults.push(`${callback}(${name}) ran for non-member ${e}`);
    this.react(e);
  }
}
