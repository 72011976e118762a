/** All that can be seen of a game, as plain data. Reading it uses up no event and no look. */
import type { Entity } from "hookwork";
import type { Player } from "./player.js";
import { IDS, MOODS } from "./program.js";

export const KEYS = IDS.flatMap((id) => MOODS.map((mood, code) => ({ id, mood, code })));
export const PROBES = [
  [0, 0, 5],
  [-6, 3, 4],
  [7, -4, 3],
  [0, 0, 99],
];

export const ascending = (entities: Iterable<Entity>) => [...entities].sort((a, b) => a - b);

function gather<Item>(walk: (visit: (item: Item) => void) => unknown): Item[] {
  const items: Item[] = [];
  walk((item) => void items.push(item));
  return items;
}

export function viewOf({ game, living, log, retargeted }: Player) {
  const { world, Unit, Body, Follow, Frozen, relations, likes, Match, ranking, tasks } = game;
  const entityView = (e: Entity) => ({
    e,
    unit: world.has(e, Unit) ? world.get(e, Unit) : undefined,
    body: world.has(e, Body) ? world.get(e, Body) : undefined,
    target: world.has(e, Follow) ? Follow.target[e] : undefined,
    isFrozen: world.has(e, Frozen),
    members: relations.map((relation) => gather<Entity>((visit) => relation.each(e, visit))),
    unitMembers: relations.map((relation) => [...world.query(Unit, relation.to(e))]),
    likes: gather<number>((visit) => likes.eachFrom(e, visit)).map((edge) => ({
      to: likes.targetOf(edge),
      ...likes.get(edge),
    })),
    likedBy: gather<number>((visit) => likes.eachTo(e, visit)).map((edge) => likes.sourceOf(edge)),
    likedByUnits: [...world.query(Unit, likes.to(e))],
    tasks: gather<{ priority: number }>((visit) => tasks.eachOf(e, visit)).map((t) => t.priority),
  });
  return {
    log,
    retargeted: ascending(retargeted),
    clock: [world.tick, world.time],
    entities: living.map(entityView),
    parentsFirst: relations.map((r) => Array.from(r.ids.subarray(0, r.collect()))),
    loose: [...game.loose],
    ranking: [...ranking],
    best: ranking.top(),
    admirers: KEYS.map(({ id, code }) => game.admirers.equalRange([id, code])),
    nearby: PROBES.map(([x, y, radius]) =>
      ascending(gather<Entity>((visit) => game.grid.eachInRadius(x, y, radius, visit))),
    ),
    match: { leader: Match.leader, isPaused: Match.isPaused, tasksStarted: Match.tasksStarted },
    readers: game.readers.map(({ size, missed }) => ({ size, missed })),
    systems: world.systems.map(({ name, enabled }) => ({ name, enabled })),
    taskCount: tasks.size,
    alarm: game.alarm.value,
  };
}

export type View = ReturnType<typeof viewOf>;
