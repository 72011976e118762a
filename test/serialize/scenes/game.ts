import {
  bool,
  entity,
  enumeration,
  EventQueue,
  f32,
  f64,
  fixedArray,
  Graph,
  HashSet,
  Heap,
} from "hookwork";
import {
  i64,
  List,
  not,
  object,
  Relation,
  resource,
  SpatialHash,
  str,
  Tasks,
  u8,
  World,
} from "hookwork";
import type { Entity, TaskContext, WorldOptions } from "hookwork";

function* patrol(task: TaskContext) {
  for (;;) yield* task.sleep(1);
}

/** A world with one of everything that a scene can hold. */
export function createGame(options: WorldOptions = {}) {
  const world = new World({ capacity: 64, ...options });
  const Name = world.component("Name", { text: str });
  const Position = world.component("Position", { x: f32, y: f32(1) });
  const Health = world.component("Health", { points: u8(100), isHurt: bool });
  const Frozen = world.component("Frozen");
  const Aim = world.component("Aim", { target: entity });
  const Cargo = world.component("Cargo", {
    mass: f64,
    serial: i64,
    size: fixedArray(f32, 2),
    kind: enumeration(["ore", "gas"]),
    extra: object<unknown>(() => null, { encode: (data) => data as null }),
  });
  const active = new List(world, "active");
  const grid = new SpatialHash(world, "grid", {
    position: [Position.x, Position.y],
    cellSize: 8,
    where: [not(Frozen)],
  });
  const weakest = new Heap(world, "weakest", { priority: Health.points, where: [] });
  const serials = new HashSet(world, "serials", { key: Cargo.serial, unique: true });
  const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
  const owes = new Graph(world, "owes", { fields: { amount: u8 } });
  const debtors = new List(world, "debtors", { where: [owes], transient: true });
  const Match = resource(world, "Match", { score: f64, leader: entity });
  const hits = new EventQueue(world, "hits", { fields: { victim: entity, damage: f32 } });
  const log = hits.reader("log");
  const tasks = new Tasks(world, "tasks", { scripts: { patrol } });
  const drift = world.system("drift", () => {
    world.query(Position, not(Frozen)).each((e) => (Position.x[e] += world.random()));
  });
  const startPatrol = (e: Entity) => tasks.start(e, patrol, { rewind: "restart" });
  const components = { Name, Position, Health, Frozen, Aim, Cargo };
  const containers = { active, grid, weakest, serials, childOf, owes, debtors };
  return { world, ...components, ...containers, Match, hits, log, tasks, drift, startPatrol };
}

export type Game = ReturnType<typeof createGame>;

/** A game in progress: "scout" is 1, "tank" 3 and "gun" 4, and number 2 has been used. */
export function createBattle() {
  const game = createGame({ seed: 7 });
  const { world, Name, Position, Health, Aim, Cargo, Frozen } = game;
  const scout = world.spawn([Name, { text: "scout" }], [Position, { x: 0.1 }], Health);
  const casualty = world.spawn();
  const tank = world.spawn(
    [Name, { text: "tank" }],
    [Position, { x: 5 }],
    Health,
    Cargo,
    game.serials,
  );
  const gun = world.spawn(
    [Name, { text: "gun" }],
    [Aim, { target: scout }],
    Frozen,
    game.childOf.to(tank),
  );
  world.destroy(casualty);
  for (const e of [gun, scout, tank]) game.active.pushBack(e);
  game.owes.link(gun, tank, { amount: 5 });
  game.Match.leader = tank;
  world.step(0.5);
  game.startPatrol(scout);
  game.hits.send({ victim: scout, damage: 2 });
  return { ...game, scout, tank, gun };
}

/** The text of a scene with these keys. */
export const sceneOf = (parts: object) => JSON.stringify({ hookwork: 1, ...parts }, null, 2);

export const LEVEL = `{
  "hookwork": 1,
  "entities": {
    "gun": { "Position": {}, "Aim": { "target": "tank" } },
    "tank": { "Position": { "x": 5, "y": "NaN" }, "Frozen": {}, "Name": { "text": "Zoë 🚜" } }
  },
  "containers": { "active": ["tank", "gun"] },
  "relations": { "childOf": { "tank": ["gun"] } },
  "graphs": { "owes": [{ "from": "gun", "to": "tank", "data": { "amount": 5 } }] },
  "resources": { "Match": { "score": 3, "leader": "tank" } }
}
`;
