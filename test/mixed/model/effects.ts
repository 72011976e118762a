/** What each operation should do, and return. */
import { pick } from "../../support/property.js";
import { MAX_DEFERRED, MAX_TASKS } from "../game.js";
import type { Choice, OperationName } from "../program.js";
import type { Model } from "./model.js";
import type { State } from "./state.js";
import { CHILD_OF, HELD_BY, numberOf, type Thing } from "./things.js";

type Arguments = Omit<Choice, "a" | "b"> & { a: Thing; b: Thing; relation: number };
type Effect = (state: State, choice: Arguments, model: Model) => unknown;

function assign(state: State, thing: Thing, components: Partial<Thing>): void {
  state.settle(Object.assign(thing, components));
}

export const EFFECTS: Record<OperationName, Effect> = {
  spawn: (state, { unit, body }) => state.spawn(1, ([it]) => Object.assign(it, { unit, body })),
  spawnChild: (state, { a, b, relation, unit }) =>
    state.spawn(1, ([child]) => {
      child.unit = unit;
      state.attach(relation, child, b);
      state.like(child, a, 0n, "idle");
    }),
  spawnFamily: (state, { unit, body }) =>
    state.spawn(4, (family) => {
      const [top, carrier, sibling, item] = family;
      for (const thing of family) Object.assign(thing, { unit, body });
      state.attach(CHILD_OF, carrier, top);
      state.attach(CHILD_OF, sibling, top);
      state.attach(HELD_BY, item, carrier);
    }),
  clone: (state, { a: { unit, body, follow, isFrozen } }) =>
    state.spawn(1, ([copy]) => Object.assign(copy, { unit, body, follow, isFrozen })),
  destroy: (state, { a }) => state.destroy(a),
  destroyChildren(state, { b, relation }) {
    const doomed = state.living.filter((t) => t.unit && t.targets[relation] === b);
    for (const thing of doomed) state.destroy(thing);
  },
  clear(state) {
    for (const thing of state.living) state.destroy(thing);
  },
  fail: (_state, _choice, model) => (model.hasFailed = true),

  addUnit: (state, { a, unit }) =>
    a.unit ? state.changeUnit(a, unit) : assign(state, a, { unit }),
  removeUnit: (state, { a }) => assign(state, a, { unit: undefined }),
  setId: (state, { a, unit }) => state.changeUnit(a, { id: unit.id }),
  touchMood: (state, { a, unit }) => state.changeUnit(a, { mood: unit.mood }),
  freeze: (state, { a }) => assign(state, a, { isFrozen: true }),
  thaw: (state, { a }) => assign(state, a, { isFrozen: false }),
  follow: (state, { a, b }) => state.follow(a, b),
  unfollow(state, { a }) {
    if (a.follow) state.linkWatch.touch(a);
    a.follow = undefined;
  },

  move(state, { a, body }) {
    assign(state, a, { body });
    state.grid.rekey(a);
    state.linkWatch.touch(a);
  },
  drift(_, { a, body }) {
    a.body &&= { x: body.x, y: a.body.y };
  },
  sync: ({ grid }) => grid.members.forEach((thing) => grid.rekey(thing)),
  promote: ({ loose }, { a }) => loose.moveToFront(a),
  popBest({ best, byId, byMood }) {
    if (best) for (const { keys } of [byId, byMood]) keys.delete(best);
    return numberOf(best);
  },

  link: (state, { a, b, relation }) => state.link(relation, a, b),
  linkFront: (state, { a, b, relation }) => state.link(relation, a, b, b.members[relation].at(0)),
  insertBefore(state, { a, b, relation }) {
    const at = b.members[relation].at(-1);
    if (at) state.link(relation, a, b, at);
  },
  unlink: (state, { a, relation }) => state.unlink(relation, a),
  reverse: (_, { b, relation }) => void b.members[relation].reverse(),
  sort: (_, { b, relation }) => void b.members[relation].sort((p, q) => (p.e % 3) - (q.e % 3)),
  swapEnds(_, { b, relation }) {
    const members = b.members[relation];
    const last = members.length - 1;
    if (last > 0) [members[0], members[last]] = [members[last], members[0]];
  },

  like: (state, { a, b, unit }) => state.like(a, b, unit.id, unit.mood),
  unlike: (state, { a, b }) => state.unlike(a, b),
  shun: (state, { b }) => [...b.likedBy].filter((source) => state.unlike(source, b)).length,

  crown: (state, { a }) => void (state.leader = a),
  pause: (state) => void (state.isPaused = !state.isPaused),
  send: (state, { a, unit }) => state.send({ victim: a, mood: unit.mood }),
  readHits: (state) =>
    state.read(0, ({ victim, mood }) => state.log.push({ victim: numberOf(victim), mood })),
  applyHits: (state) => state.read(1, ({ victim, mood }) => state.changeUnit(victim, { mood })),
  look: ({ unitWatch, linkWatch, living }, { n }) => pick([unitWatch, linkWatch], n).look(living),

  defer(_, { n }, model) {
    if (++model.deferrals <= MAX_DEFERRED) model.defer(pick(model.scripts.deferred, n));
  },
  switchSystem: (_, { n }, { systems }) =>
    void (pick(systems, n).enabled = !pick(systems, n).enabled),
  startTask(_, { a, n }, { crew, scripts }) {
    if (crew.jobs.length >= MAX_TASKS) return;
    crew.start(n % 7 === 0 ? undefined : a, n % 3, pick(scripts.tasks, n >> 2));
  },
  cancelTasks: (_, { a }, { crew }) => crew.cancelAllOf(a),
  raise: (_, { n }, { crew }) => crew.raise(1 + (n % 2)),
  lower: (_state, _choice, { crew }) => void (crew.flags = 0),
};
