/** What a game does over and over. Each chore leaves the world as large as it found it. */
import { checksum, load, Loop, ManualClock, restore, save, snapshot, Tasks } from "hookwork";
import { loadJSON, saveJSON, type TaskContext } from "hookwork";
import { Recorder } from "hookwork/overlay";
import { defineGame } from "./game.js";
import { openSurvey } from "./kernels.js";

/** Chores by name, each with how often a round repeats it. */
export type Chores = Record<string, [repetitions: number, run: () => void]>;

const POPULATION = 10;
const DT = 1 / 60;
const ignore = () => {};

export async function createChores(): Promise<Chores> {
  const game = defineGame(false, ignore);
  const { world, containers, queries, likes, hits, alarm, door } = game;
  const { Position, Spark, Stats, Body, Seat, Name, Bag, Frozen } = game.components;
  const { points, balls, awake, asleep, away, pinned } = containers;
  const [childOf] = game.relations;
  const places = Object.values(containers).filter((at) => ![asleep, away, pinned].includes(at));
  const survey = await openSurvey(game);

  function spawnInEverything(i: number) {
    const e = world.spawn(
      [Stats, { rank: i, due: i % 5 }],
      [Body, { x: 3 * (i % 4), y: i - (i % 4) }],
      [Seat, { row: i }],
      [Name, { text: `orc ${i}` }],
      Bag,
      Frozen,
    );
    if (e > 1) childOf.link(e, 1);
    likes.link(e, 1);
    for (const place of places) if (place.tag !== "alarms") place.insert(e);
    return e;
  }
  for (let i = 0; i < POPULATION; i++) spawnInEverything(i);
  world.onAdd(queries.active, ignore);
  world.onRemove(queries.queued, ignore);

  function* errand(self: TaskContext) {
    yield* self.lock(door);
    yield* self.sleep(DT / 2);
    self.unlock(door);
    yield* self.waitAny(alarm, 1);
  }
  const tasks = new Tasks(world, "tasks", { scripts: { errand }, now: () => 0 });
  world.system("think", () => world.defer(ignore));
  const clock = new ManualClock();
  new Loop(world, { clock, draw: ignore }).start();
  // A world of its own, so that the other steps take the path that has no recorder.
  const watched = defineGame(false, ignore).world;
  watched.system("think", ignore);
  const recorder = new Recorder(watched, { capacity: 8 });
  const sparks = world.prefab(Position, Spark);
  const past = snapshot(world);

  return {
    step: [500, () => world.step(DT)],
    frame: [500, () => clock.advance(1000 * DT)],
    record: [500, () => watched.step(DT)],
    report: [200, () => recorder.timings()],
    spawn: [500, () => world.destroy(world.spawn(sparks))],
    spawnMany: [
      100,
      () => {
        world.spawnMany(8, sparks);
        queries.sparks.each((e) => void world.destroy(e));
      },
    ],
    spawnLinked: [50, () => world.destroy(spawnInEverything(POPULATION))],
    change: [
      100,
      () => {
        world.remove(2, Frozen);
        world.set(2, Stats, { rank: Stats.rank[2] ^ 1 });
        world.add(2, Frozen);
        asleep.insert(2);
        awake.insert(2);
        hits.send({ victim: 2, damage: 1 });
      },
    ],
    walk: [
      50,
      () => {
        for (const walked of [queries.present, ...places]) walked.each(ignore);
        for (const e of queries.present) for (const other of awake) if (other === e % 2) break;
        queries.present.runs(ignore);
      },
    ],
    search: [
      50,
      () => {
        points.sync();
        points.eachInRadius(3, 4, 3, ignore);
        points.eachPair(3, ignore);
        points.nearest(3, 4, 2);
        points.eachOnRay(-1, 4, 1, 0, {}, ignore);
        balls.eachInBox(0, 0, 0, 4, 4, 4, ignore);
        balls.raycast(-9, 4, 0, 1, 0, 0);
      },
    ],
    kernel: [50, survey.run],
    task: [
      100,
      () => {
        tasks.start(1, errand);
        tasks.start(2, errand).cancel();
        for (let i = 0; i < 2; i++) world.step(DT);
        alarm.raise(1);
        world.step(DT);
        alarm.clear();
      },
    ],
    restore: [50, () => restore(world, snapshot(world, past))],
    checksum: [25, () => checksum(world)],
    load: [25, () => load(world, save(world))],
    loadScene: [25, () => loadJSON(world, saveJSON(world))],
  };
}
