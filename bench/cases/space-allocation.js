import { f32, SpatialHash, SpatialHash3D, World } from "../../dist/index.js";

export const title = "Allocation: 1,000 bodies of many sizes through every search, in 2D and 3D";
export const unit = "step";
export const size = 1000;
export const repeats = 300;
export const target = { bytes: 1000 };

// One boxed number for each entity would show as 16 kB a step.
export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const Body = world.component("Body", { x: f32, y: f32, z: f32, radius: f32 });
    const { x, y, z, radius } = Body;
    const plane = new SpatialHash(world, "plane", { position: [x, y], radius, cellSize: 4 });
    const space = new SpatialHash3D(world, "space", { position: [x, y, z], radius, cellSize: 8 });
    world.spawnMany(size, world.prefab(Body, plane, space));
    const pairs = new Int32Array(8 * size);
    const ray = { within: 30.5, thickness: 0.25, filter: (e) => e % 2, hit: { distance: 0.5 } };
    let calls = 0;
    const count = () => void calls++;

    const move = (e) => {
      x[e] = world.random() * 100;
      y[e] = world.random() * 100;
      z[e] = world.random() * 100;
      radius[e] = 0.2 / (world.random() + 0.01);
    };
    const searches = [
      (e) => plane.eachInRadius(x[e], y[e], 1.5, count),
      (e) => plane.eachInBox(x[e], y[e], x[e] + 1.5, y[e] + 1.5, count),
      (e) => plane.eachInCell(x[e], y[e], count),
      (e) => plane.raycast(x[e], y[e], y[e] - 50, z[e] - 50, ray),
      (e) => plane.eachOnRay(x[e], y[e], y[e] - 50, z[e] - 50, ray, count),
      (e) => space.eachInRadius(x[e], y[e], z[e], 1.5, count),
      (e) => space.eachInBox(x[e], y[e], z[e], x[e] + 1.5, y[e] + 1.5, z[e] + 1.5, count),
      (e) => space.eachInCell(x[e], y[e], z[e], count),
      (e) => space.raycast(x[e], y[e], z[e], y[e] - 50, 0.5, 1.5),
      (e) => space.eachOnRay(x[e], y[e], z[e], y[e] - 50, 0.5, 1.5, ray, count),
    ];
    const run = () => {
      plane.each(move);
      plane.sync();
      space.sync();
      plane.eachPair(0.5, count);
      calls += space.collectPairs(0.5, pairs);
      for (let i = 0; i < searches.length; i++) plane.each(searches[i]);
    };
    return { run, answer: () => calls };
  },
};
