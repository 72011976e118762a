/** One world with every feature in it. It knows nothing of the model. */
import { anyOf, bool, entity, enumeration, f32, fixedArray, not, u8, u32, u64 } from "hookwork";
import { EventQueue, Graph, Relation, resource, TaskFlags, Tasks, Tracker, World } from "hookwork";
import { HashSet, List, SpatialHash, Treap } from "hookwork";
import { MOODS } from "./program.js";

/** Small enough to fill up. */
export const CAPACITY = 24;
export const MAX_UNREAD = 6;
export const MAX_TASKS = 8;
export const MAX_DEFERRED = 3;

/** Everything but the systems, which `Player` adds. */
export function defineGame() {
  const world = new World({ capacity: CAPACITY });
  const mood = enumeration(MOODS);
  const Unit = world.component("Unit", { id: u64, mood, tint: fixedArray(u8, 2) });
  const Body = world.component("Body", { x: f32, y: f32 });
  const Follow = world.component("Follow", { target: entity });
  const Frozen = world.component("Frozen");
  const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
  const heldBy = new Relation(world, "heldBy");
  const likes = new Graph(world, "likes", { fields: { id: u64, mood }, capacity: 1000 });
  const hits = new EventQueue(world, "hits", {
    fields: { victim: entity, mood },
    capacity: MAX_UNREAD,
    overflow: "drop-oldest",
  });
  return {
    world,
    Unit,
    Body,
    Follow,
    Frozen,
    childOf,
    heldBy,
    relations: [childOf, heldBy],
    likes,
    hits,
    readers: [hits.reader("read"), hits.reader("apply")],
    Match: resource(world, "Match", { leader: entity, isPaused: bool, tasksStarted: u32 }),
    loose: new List(world, "loose", { where: [Unit, not(heldBy)] }),
    ranking: new Treap(world, "ranking", {
      key: Unit.id,
      priority: Unit.mood,
      where: [not(Frozen)],
    }),
    admirers: new HashSet(world, "admirers", { key: [Unit.id, Unit.mood], where: [likes] }),
    grid: new SpatialHash(world, "grid", {
      position: [Body.x, Body.y],
      cellSize: 4,
      where: [anyOf(childOf, likes, Frozen)],
    }),
    trackers: [
      new Tracker(world, world.query(Unit, not(Frozen))),
      new Tracker(world, world.query(anyOf(heldBy, likes)), { changes: [Body, Follow] }),
    ],
    alarm: new TaskFlags(world, "alarm"),
    tasks: new Tasks(world, "tasks", { phase: "late", now: () => 0 }),
  };
}

export type Game = ReturnType<typeof defineGame>;
