import { ascending, KEYS, PROBES, type View } from "../view.js";
import type { Model } from "./model.js";
import { CHILD_OF, HELD_BY, numberOf, numbersOf, type Thing } from "./things.js";

const unitsAmong = (things: Iterable<Thing>) =>
  ascending(numbersOf([...things].filter(({ unit }) => unit)));

const descendants = (thing: Thing, relation: number): Thing[] =>
  thing.members[relation].flatMap((member) => [member, ...descendants(member, relation)]);

/** What `viewOf` should give for a world that has played the same frames. */
export function expectedView({ state, crew, systems, tick, time }: Model): View {
  const { living, byId, admirers, grid } = state;
  const within = ([x, y, radius]: number[]) =>
    [...grid.keys].filter(([, at]) => (at.x - x) ** 2 + (at.y - y) ** 2 <= radius ** 2);
  return {
    log: state.log,
    retargeted: ascending(state.retargeted),
    clock: [tick, time],
    entities: living.map((thing) => ({
      e: thing.e,
      unit: thing.unit,
      body: thing.body,
      target: thing.follow && numberOf(thing.follow.target),
      isFrozen: thing.isFrozen,
      members: thing.members.map(numbersOf),
      unitMembers: thing.members.map(unitsAmong),
      likes: [...thing.likes].map(([{ e }, values]) => ({ to: e, ...values })),
      likedBy: numbersOf(thing.likedBy),
      likedByUnits: unitsAmong(thing.likedBy),
      tasks: crew.of(thing).map(({ priority }) => priority),
    })),
    parentsFirst: [CHILD_OF, HELD_BY].map((relation) => {
      const roots = living.filter(({ targets }) => !targets[relation]);
      return numbersOf(roots.flatMap((root) => descendants(root, relation)));
    }),
    loose: numbersOf(state.loose.members),
    ranking: numbersOf(byId.members.sort((a, b) => Number(a.unit!.id - b.unit!.id))),
    best: numberOf(state.best),
    admirers: KEYS.map(({ id, mood }) =>
      numbersOf(admirers.members.filter(({ unit }) => unit!.id === id && unit!.mood === mood)),
    ),
    nearby: PROBES.map((probe) => ascending(within(probe).map(([{ e }]) => e))),
    match: { leader: numberOf(state.leader), isPaused: state.isPaused, tasksStarted: crew.started },
    readers: state.readers.map(({ unread, missed }) => ({ size: unread.length, missed })),
    systems: systems.map(({ name, enabled }) => ({ name, enabled })),
    taskCount: crew.jobs.length,
    alarm: crew.flags,
  };
}
