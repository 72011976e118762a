/** One of everything that the entry points can hand to a program. */
import * as h from "hookwork";
import * as overlay from "hookwork/overlay";
import * as pixi from "hookwork/pixi";
import * as threads from "hookwork/threads";
import { Container, Texture } from "pixi.js";

/** The names that the samples choose for fields, bindings, entities and so on. */
export const CHOSEN = ["x", "y", "z", "Body", "Rules", "grid", "prefab", "set", "#1", "#2"];

function createGame() {
  const world = new h.World({ capacity: 20 });
  const Body = world.component("Body", { x: h.f32, y: h.f32, z: h.f32 });
  const Rules = h.resource(world, "Rules", { x: h.f32 });
  const position = [Body.x, Body.y] as const;
  const grid = new h.SpatialHash(world, "grid", { position, cellSize: 1, where: [] });
  const prefab = world.prefab(Body);
  const [a, b] = [world.spawn(prefab), world.spawn(prefab)];
  return { world, Body, Rules, position, grid, prefab, a, b };
}

function caught(call: () => unknown): unknown {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("It did not throw.");
}

export function worldSamples() {
  const { world, Body, Rules, prefab, a } = createGame();
  const query = world.query(Body);
  const tracker = new h.Tracker(world, query);
  const queue = new h.EventQueue(world, "queue", { fields: { x: h.f32 } });
  const reader = queue.reader("reader");
  const events = [];
  queue.send();
  reader.each((event) => events.push(event));
  const changes = tracker.look();
  world.system("system", () => {});
  return {
    ...{ world, Body, Rules, prefab, query, tracker, queue, reader, changes, event: events[0] },
    tag: world.component("Tag"),
    terms: [h.not(Body), h.anyOf(Body)],
    values: world.get(a, Body),
    components: h.componentsOf(world, a),
    fields: [h.f32(1), h.i64(1n), h.object(Object), h.enumeration(["x"]), h.fixedArray(h.u8, 2)],
    iterators: [query[Symbol.iterator](), changes.entered[Symbol.iterator]()],
    error: caught(() => world.handle(9)),
  };
}

export function containerSamples() {
  const { world, Body, grid, a, b } = createGame();
  const keyed = { key: Body.x, where: [] };
  const kinds = [h.SortedList, h.RedBlackTree, h.AvlTree, h.SplayTree, h.ScapegoatTree];
  const ordered = kinds.map((Kind) => new Kind(world, Kind.name, keyed));
  const hashed = new h.HashSet(world, "hashed", keyed);
  const list = new h.List(world, "list", { where: [Body] });
  const position = [Body.x, Body.y, Body.z] as const;
  const structure = { link() {}, unlink() {} };
  const containers = [
    ...[grid, list, hashed, ...ordered],
    new h.ForwardList(world, "forward", { where: [Body] }),
    new h.SpatialHash3D(world, "space", { position, cellSize: 1, where: [] }),
    new h.Treap(world, "treap", { priority: Body.x, where: [] }),
    new h.Heap(world, "heap", { priority: Body.x, where: [] }),
    new h.CustomContainer(world, "custom", { structure, where: [Body] }),
  ];
  const relation = new h.Relation(world, "relation");
  const graph = new h.Graph(world, "graph", { fields: { x: h.f32 } });
  relation.link(a, b);
  const cursors = [...containers, relation].map((container) => container.iteratorTo(a));
  cursors.push(hashed.bucketIteratorTo(a));
  const walked = [...containers, ...cursors, world.query(relation.to(b))];
  return {
    ...{ containers, relation, graph, cursors, walked },
    iterators: [list.reversed(), ...walked.map((iterable) => iterable[Symbol.iterator]())],
    tickets: [hashed.insertCheck(0), ordered[0].insertCheck(0)],
    parts: [relation.to(b), graph.to(b), h.withChild(relation, Body)],
    edge: graph.get(graph.link(a, b)),
  };
}

export function taskAndLoopSamples() {
  const { world, a } = createGame();
  const tasks = new h.Tasks(world, "tasks");
  const inside = [];
  const task = tasks.start(a, function* (self) {
    const wait = self.sleep(9);
    inside.push(self, wait, wait[Symbol.iterator]());
    yield* wait;
  });
  world.step(1);
  const clock = new h.ManualClock();
  return {
    ...{ tasks, task, context: inside[0], wait: inside[1], iterator: inside[2], clock },
    flags: new h.TaskFlags(world, "flags"),
    mutex: new h.TaskMutex(world, "mutex"),
    interrupt: new h.TaskInterrupt("why"),
    loop: new h.Loop(world, { clock }),
  };
}

export function stateSamples() {
  const { world } = createGame();
  const migrated = [];
  return {
    snapshot: h.snapshot(world),
    loaded: h.load(world, h.save(world), { migrate: (saved) => migrated.push(saved) }),
    saved: migrated[0],
    scene: h.loadJSON(world, h.saveJSON(world)),
    difference: h.diff(world, new h.World({ capacity: 1 })),
    rollback: new h.Rollback(world, { players: 1, dt: 1, initialInput: 0, apply() {} }),
  };
}

export async function threadSamples() {
  const { world, Body, Rules, grid, prefab } = createGame();
  const options = { capacity: 4 };
  const feldman = new threads.FeldmanHashSet(options);
  const kinds = [threads.MichaelHashSet, threads.SplitListSet, threads.EllenTree];
  const sets = [feldman, ...kinds.map((Kind) => new Kind(options))];
  const map = new threads.SplitListMap({ ...options, fields: { x: h.f32 } });
  const lock = new threads.SharedReadWriteLock();
  map.insert(1);
  for (const set of sets) set.insert(1, 1);
  const given = [];
  const kernels = threads.defineKernels((view, context) => {
    given.push(view, context);
    return { idle() {} };
  });
  const bindings = { Body, Rules, grid, prefab, set: feldman };
  const pool = await threads.WorkerPool.create(world, kernels, { url: "", bindings, threads: 2 });
  return {
    ...{ sets, map, lock, kernels, pool, view: given[0], context: given[1] },
    row: map.get(1),
    levels: feldman.levels(),
    iterators: [feldman[Symbol.iterator](), feldman.reversed()],
    extracted: [...sets, map].map((set) => set.extract(1)),
    hazards: new threads.HazardPointers(),
    list: new threads.SharedList(options),
    mutex: new threads.SharedMutex(),
    upgrade: lock.upgradable((upgrade) => upgrade),
  };
}

export function overlaySamples() {
  const { world } = createGame();
  const recorder = new overlay.Recorder(world);
  world.step(1);
  return {
    recorder,
    span: new overlay.Span(world, "span"),
    timings: recorder.timings(),
    frames: recorder.frames(),
    containers: recorder.containers(),
  };
}

export function pixiSamples() {
  const { world, Body, position, a } = createGame();
  const particles = new pixi.ParticleLayer(world, Body, { position, texture: Texture.WHITE });
  const displays = new pixi.DisplayLayer(world, Body, { position, create: () => new Container() });
  particles.update();
  displays.update();
  return { particles, displays, point: particles.positionOf(a) };
}
