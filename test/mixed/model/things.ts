/** The model's entities, and what it keeps about them. */
import { NONE, type Entity } from "hookwork";
import { MOODS, type Choice, type Mood } from "../program.js";

export const CHILD_OF = 0;
export const HELD_BY = 1;

/** An entity. A later one with the same number is another `Thing`. */
export class Thing {
  isAlive = true;
  unit?: Choice["unit"];
  body?: Choice["body"];
  follow?: { target?: Thing };
  isFrozen = false;
  /** For each relation, its target and its members. */
  readonly targets: (Thing | undefined)[] = [undefined, undefined];
  readonly members: Thing[][] = [[], []];
  readonly likes = new Map<Thing, { id: bigint; mood: Mood }>();
  readonly likedBy = new Set<Thing>();

  constructor(readonly e: Entity) {}
}

export const numberOf = (thing?: Thing): Entity => (thing?.isAlive ? thing.e : NONE);
export const numbersOf = (things: Iterable<Thing>) => Array.from(things, numberOf);
export const moodCode = (thing: Thing) => MOODS.indexOf(thing.unit!.mood);

/** A container with `where`: its members and their keys, in the order that they got those. */
export class Index<Key> {
  readonly keys = new Map<Thing, Key>();
  private readonly matching = new Set<Thing>();

  constructor(
    private readonly matches: (thing: Thing) => unknown,
    private readonly keyOf: (thing: Thing) => Key,
  ) {}

  get members(): Thing[] {
    return [...this.keys.keys()];
  }

  settle(thing: Thing): void {
    if (!thing.isAlive || !this.matches(thing)) {
      this.matching.delete(thing);
      this.keys.delete(thing);
    } else if (!this.matching.has(thing)) {
      this.matching.add(thing);
      this.keys.set(thing, this.keyOf(thing));
    }
  }

  rekey(thing: Thing): void {
    if (!this.keys.has(thing) || this.keys.get(thing) === this.keyOf(thing)) return;
    this.keys.delete(thing);
    this.keys.set(thing, this.keyOf(thing));
  }

  moveToFront(thing: Thing): void {
    if (!this.keys.has(thing)) return;
    const entries = [[thing, this.keys.get(thing)!] as const, ...this.keys];
    this.keys.clear();
    for (const [member, key] of entries) this.keys.set(member, key);
  }
}

/** A tracker. */
export class Watch {
  private seen: Thing[] = [];
  /** Those of `seen` that have matched ever since. */
  private stayed = new Set<Thing>();
  private readonly touched = new Set<Thing>();

  constructor(private readonly matches: (thing: Thing) => unknown) {}

  settle(thing: Thing): void {
    if (!thing.isAlive || !this.matches(thing)) this.stayed.delete(thing);
  }

  touch(thing: Thing): void {
    this.touched.add(thing);
  }

  look(living: readonly Thing[]) {
    const now = living.filter(this.matches);
    const lists = {
      left: this.seen.filter((thing) => !this.stayed.has(thing)).map(({ e }) => e),
      entered: numbersOf(now.filter((thing) => !this.stayed.has(thing))),
      changed: numbersOf(now.filter((thing) => this.stayed.has(thing) && this.touched.has(thing))),
    };
    [this.seen, this.stayed] = [now, new Set(now)];
    this.touched.clear();
    return lists;
  }
}
