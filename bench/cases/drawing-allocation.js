import { f32, SpatialHash, u8, u32, World } from "../../dist/index.js";

export const title = "Allocation: 2,000 entities through culled, interpolated Pixi layers";
export const unit = "frame";
export const size = 2000;
export const repeats = 1000;
export const target = { bytes: 1000 };

// One boxed number for each entity would show as 32 kB a frame.
export const contenders = {
  async hookwork(size) {
    // Pixi reads this as it loads, and Node has it only from version 21.
    globalThis.navigator ??= { userAgent: "" };
    const { Container, Texture } = await import("pixi.js");
    const { DisplayLayer, ParticleLayer } = await import("../../dist/pixi.js");

    const world = new World({ capacity: size });
    const fields = { x: f32, y: f32, angle: f32, fade: f32, colour: u32, frame: u8 };
    const Body = world.component("Body", fields);
    const { x, y, angle, fade, colour, frame } = Body;
    const position = [x, y];
    const grid = new SpatialHash(world, "grid", { position, cellSize: 8 });
    world.spawnMany(size, world.prefab(Body, grid), (e) => (colour[e] = 997 * e));
    const move = (e) => {
      x[e] = world.random() * 100;
      y[e] = world.random() * 100;
      angle[e] = world.random() * 7;
      fade[e] = world.random();
      frame[e]++;
    };
    world.system("move", () => {
      grid.each(move);
      grid.sync();
    });

    const texture = Texture.WHITE;
    const textures = [texture, new Texture({ source: texture.source })];
    const cull = { grid, viewport: { x: 0.5, y: 0.5, width: 90.5, height: 90.5 }, margin: 0.25 };
    const look = { position, rotation: angle, scale: fade, tint: colour, alpha: fade, cull };
    const paint = (particle, e) => void (particle.scaleX *= fade[e]);
    const layers = [
      new ParticleLayer(world, Body, { ...look, textures, frame, snapDistance: 50.5 }),
      new ParticleLayer(world, Body, {
        position,
        texture,
        scale: 0.5,
        filter: (e) => e % 2,
        paint,
      }),
      new DisplayLayer(world, Body, { ...look, create: () => new Container() }),
    ];
    const run = () => {
      world.step(1);
      for (let i = 0; i < layers.length; i++) layers[i].update(0.25);
    };
    return { run, answer: () => layers.map((layer) => layer.size).join() };
  },
};
