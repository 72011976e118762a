/** The model's data, and the changes that operations are made of. */
import type { Entity } from "hookwork";
import { CAPACITY, MAX_UNREAD } from "../game.js";
import type { Mood } from "../program.js";
import { CHILD_OF, HELD_BY, Index, moodCode, numberOf, Thing, Watch } from "./things.js";

/** The model's `HookworkError`. Its message is the code. */
export class Refusal extends Error {}

interface Hit {
  readonly victim: Thing;
  readonly mood: Mood;
}

const isActive = (thing: Thing) => thing.unit && !thing.isFrozen;

export class State {
  log: unknown[] = [];
  retargeted: Entity[] = [];
  /** In ascending numbers. */
  living: Thing[] = [];
  /** During a step, the numbers that it has freed. */
  held?: Entity[];
  leader?: Thing;
  isPaused = false;
  readonly readers = [0, 1].map(() => ({ unread: [] as Hit[], missed: 0 }));

  readonly loose = new Index(
    (t) => t.unit && !t.targets[HELD_BY],
    () => 0,
  );
  /** The treap is two orders of the same members. */
  readonly byId = new Index(isActive, (t) => t.unit!.id);
  readonly byMood = new Index(isActive, moodCode);
  readonly admirers = new Index(
    (t) => t.unit && t.likes.size,
    (t) => `${t.unit!.id} ${t.unit!.mood}`,
  );
  readonly grid = new Index(
    (t) => t.body && (t.targets[CHILD_OF] !== undefined || t.likes.size > 0 || t.isFrozen),
    (t) => ({ ...t.body! }),
  );
  readonly unitWatch = new Watch(isActive);
  readonly linkWatch = new Watch((t) => t.targets[HELD_BY] ?? t.likes.size);

  constructor(private readonly cancelTasksOf: (thing: Thing) => void) {}

  get best(): Thing | undefined {
    return this.byMood.members.sort((a, b) => moodCode(a) - moodCode(b)).at(0);
  }

  /** Brings the containers and trackers up to date with what an entity now has. */
  settle(thing: Thing): void {
    const { loose, byId, byMood, admirers, grid, unitWatch, linkWatch } = this;
    for (const each of [loose, byId, byMood, admirers, grid, unitWatch, linkWatch])
      each.settle(thing);
  }

  /** Makes all of the entities or none. `build` sets them up before any container sees them. */
  spawn(count: number, build: (things: Thing[]) => void): Entity {
    const taken = [...this.living.map(numberOf), ...(this.held ?? [])];
    const free = Array.from({ length: CAPACITY }, (_, i) => i + 1).filter(
      (e) => !taken.includes(e),
    );
    if (free.length < count) throw new Refusal("WORLD_FULL");
    const things = free.slice(0, count).map((e) => new Thing(e));
    this.living = [...this.living, ...things].sort((a, b) => a.e - b.e);
    build(things);
    for (const thing of things) this.settle(thing);
    return things[0].e;
  }

  destroy(thing: Thing): void {
    if (!thing.isAlive) return;
    thing.isAlive = false;
    this.living = this.living.filter((other) => other !== thing);
    this.held?.push(thing.e);
    this.cancelTasksOf(thing);
    for (const child of [...thing.members[CHILD_OF]]) this.destroy(child);
    for (const item of [...thing.members[HELD_BY]]) this.unlink(HELD_BY, item);
    for (const follower of this.living.filter(({ follow }) => follow?.target === thing)) {
      this.follow(follower, undefined);
    }
    for (const other of [...thing.likes.keys()]) this.unlike(thing, other);
    for (const other of [...thing.likedBy]) this.unlike(other, thing);
    for (const relation of [CHILD_OF, HELD_BY]) this.unlink(relation, thing);
  }

  /** Links `thing` before the member `at`, or last. It leaves settling to the caller. */
  attach(relation: number, thing: Thing, target: Thing, at?: Thing): void {
    for (let above: Thing | undefined = target; above; above = above.targets[relation]) {
      if (above === thing) throw new Refusal("RELATION_CYCLE");
    }
    if (at === thing) return;
    this.detach(relation, thing);
    const siblings = target.members[relation];
    siblings.splice(at ? siblings.indexOf(at) : siblings.length, 0, thing);
    thing.targets[relation] = target;
  }

  link(relation: number, thing: Thing, target: Thing, at?: Thing): void {
    this.attach(relation, thing, target, at);
    this.settle(thing);
  }

  unlink(relation: number, thing: Thing): void {
    this.detach(relation, thing);
    this.settle(thing);
  }

  like(source: Thing, target: Thing, id: bigint, mood: Mood): void {
    source.likes.set(target, { id, mood });
    target.likedBy.add(source);
    this.settle(source);
  }

  unlike(source: Thing, target: Thing): boolean {
    source.likes.delete(target);
    this.settle(source);
    return target.likedBy.delete(source);
  }

  follow(thing: Thing, target: Thing | undefined): void {
    if (thing.follow) this.retargeted.push(thing.e);
    thing.follow = { target };
    this.linkWatch.touch(thing);
  }

  /** A `set` or `touch` of `Unit`, with what the game's observer then does. */
  changeUnit(thing: Thing, values: Partial<Thing["unit"]>): void {
    if (!thing.isAlive || !thing.unit) return;
    const { mood } = (thing.unit = { ...thing.unit, ...values });
    for (const index of [this.byId, this.byMood, this.admirers]) index.rekey(thing);
    this.unitWatch.touch(thing);
    this.log.push({ changed: thing.e });
    this.send({ victim: thing, mood });
    if (mood === "flee" && thing.isFrozen) this.destroy(thing);
  }

  send(hit: Hit): void {
    for (const reader of this.readers) {
      if (reader.unread.push(hit) <= MAX_UNREAD) continue;
      reader.unread.shift();
      reader.missed++;
    }
  }

  read(reader: number, visit: (hit: Hit) => void): void {
    const { unread } = this.readers[reader];
    const due = new Set(unread);
    while (due.has(unread[0])) visit(unread.shift()!);
  }

  private detach(relation: number, thing: Thing): void {
    const siblings = thing.targets[relation]?.members[relation];
    siblings?.splice(siblings.indexOf(thing), 1);
    thing.targets[relation] = undefined;
  }
}
