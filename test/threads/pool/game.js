// A small game and its kernels. It takes the library as an argument, so that Node, Chromium and their
// workers can each load that in their own way.

export function createGame(hookwork, { shared = true, count = 600, seed = 7 } = {}) {
  const { World, SpatialHash, SpatialHash3D, resource, f32, f64, u32, str, entity } = hookwork;
  const world = new World({ capacity: 4 * count, shared, seed });
  const Body = world.component("Body", { x: f32, y: f32, z: f32, radius: f32, name: str });
  const Seen = world.component("Seen", { digest: u32, value: f64, parent: entity });
  const Marked = world.component("Marked");
  const position = [Body.x, Body.y];
  const flat = new SpatialHash(world, "flat", { position, cellSize: 4, where: [] });
  const deep = new SpatialHash3D(world, "deep", {
    ...{ position: [...position, Body.z], radius: Body.radius, cellSize: 2, where: [] },
  });
  const mode = hookwork.enumeration(["calm", "gale"]);
  const Wind = resource(world, "Wind", { speed: f32, target: entity, mode });
  const at = () => 60 * world.random();
  for (let i = 0; i < count; i++) {
    const e = world.spawn([Body, { x: at(), y: at(), z: at() / 9, radius: at() ** 2 / 900 }], Seen);
    if (i % 3 === 0) world.add(e, Marked);
  }
  const cells = new Int32Array(world.isShared ? new SharedArrayBuffer(8) : new ArrayBuffer(8));
  const bindings = {
    ...{ Body, Seen, Marked, flat, deep, Wind, spark: world.prefab(Body, Seen) },
    ...{ tuning: { reach: 3 }, meeting: { description: { cells } } },
  };
  return { world, bindings, cells, bodies: world.query(Body), ...bindings };
}

/** The bindings' `meeting` lets a test make sure that a worker takes part. */
export const createKernels = (isWorker, die) => (view, context) => {
  const { Body, Seen, Marked, flat, deep, Wind, spark, tuning } = view;
  const { cells } = view.meeting;
  const note = (other, e) => void (Seen.digest[e] = Math.imul(Seen.digest[e], 31) + other);
  /** While cell 0 is set, the caller stays in its first stretch until a worker is in one. */
  function meet() {
    if (isWorker) Atomics.store(cells, 1, 1);
    else while (Atomics.load(cells, 0) !== 0 && Atomics.load(cells, 1) === 0);
  }
  const each =
    (visit) =>
    (start, end, ...numbers) => {
      meet();
      for (let e = start; e < end; e++) visit(e, ...numbers);
    };
  return {
    look: each((e) => {
      const [x, y, z] = [Body.x[e], Body.y[e], Body.z[e]];
      flat.eachInRadius(x, y, tuning.reach, note, e);
      flat.eachInBox(x, y, x + 2, y + 5, note, e);
      flat.eachPairInBox(x, y, x + 2, y + 2, 1, (a, b) => note(a + 3 * b, e));
      deep.eachInRadius(x, y, z, 1, note, e);
      for (const other of deep.nearest(x, y, z, 2)) note(other, e);
      flat.eachInCell(x, y, note, e);
      note(flat.raycast(x, y - 1, 0, 1) + deep.raycast(x - 9, y, z, 1, 0, 0), e);
      flat.eachOnRay(x, y, 1, 1, { within: 3, thickness: 1 }, note, e);
      note(flat.size + +flat.has(e + 1) + +context.has(e, Marked) + context.tick, e);
    }),
    drift: each((e, dt) => void (Body.x[e] += Wind.speed * dt * context.random(e))),
    breed: each((e) => {
      if (context.random(e, 1) < 0.1) context.destroy(e);
      if (context.random(e, 2) > 0.2) return;
      const [first, second] = [context.spawn(spark), context.spawn(spark)];
      context.set(second, Body.y, Body.y[e]);
      context.set(first, Body.x, Body.x[e]);
      context.set(second, Body.x, e / 10);
    }),
    stretches(start, end) {
      meet();
      Seen.value.fill(start * 1e6 + end, start, end);
    },
    weigh: each((e, a, b) => {
      Seen.value[e] = a * b + Wind.speed + Wind.target + Wind.mode.length;
    }),
    twin: each((e) => context.set(context.spawn(spark), Seen.parent, e)),
    fail: each((e, from) => {
      context.destroy(e);
      if (e >= from) throw new RangeError(`no ${e}`);
    }),
    failInWorker: each(() => isWorker && (() => Body.name)()),
    hang: each(() => {
      while (isWorker) Atomics.wait(cells, 1, 1);
    }),
    die: each(() => isWorker && die()),
  };
};

/** Runs a kernel with at least one worker in it, if the pool has any. */
export function runTogether({ cells, bodies }, pool, name, ...numbers) {
  Atomics.store(cells, 0, +(pool.threads > 1));
  Atomics.store(cells, 1, 0);
  pool.run(name, bodies, ...numbers);
}

/** Plays some steps, with a rewind among them, and returns the checksum. */
export function play(hookwork, game, pool) {
  const { world, flat, deep, Wind } = game;
  world.system("all", (dt) => {
    Wind.speed = world.tick;
    runTogether(game, pool, "drift", dt);
    flat.sync();
    deep.sync();
    for (const name of ["look", "stretches", "breed"]) runTogether(game, pool, name);
  });
  const start = hookwork.snapshot(world);
  for (let i = 0; i < 6; i++) {
    if (i === 2) hookwork.restore(world, start);
    world.step(0.25);
  }
  world.check();
  return hookwork.checksum(world);
}
