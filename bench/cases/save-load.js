import { f32, load, save, u32, u8, World } from "../../dist/index.js";

export const title = "Save and load, components only";
export const unit = "particle";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 10;
export const target = { against: "bitECS", faster: 20 };

/** Gives particle `i` its values. */
function fill({ Position, Velocity, Life, Colour }, e, i) {
  Position.x[e] = i % 800;
  Position.y[e] = i / 128;
  Velocity.x[e] = i % 7;
  Velocity.y[e] = -(i % 5);
  Life.lastTick[e] = i;
  Colour.hue[e] = i;
}

function sum({ Position, Velocity, Life, Colour }, entities) {
  let total = 0;
  for (const e of entities) {
    total += Position.x[e] + Position.y[e] + Velocity.x[e] + Velocity.y[e];
    total += Life.lastTick[e] + Colour.hue[e];
  }
  return total;
}

function hookwork(size, options) {
  const [from, to] = [0, 1].map(() => {
    const world = new World({ capacity: size });
    const components = {
      Position: world.component("Position", { x: f32, y: f32 }),
      Velocity: world.component("Velocity", { x: f32, y: f32 }),
      Life: world.component("Life", { lastTick: u32 }),
      Colour: world.component("Colour", { hue: u8 }),
    };
    return { world, components, all: Object.values(components) };
  });
  for (let i = 0; i < size; i++) fill(from.components, from.world.spawn(...from.all), i);
  return {
    run: () => load(to.world, save(from.world, options)),
    answer: () => sum(to.components, to.world.query(...to.all)),
  };
}

// One world is saved, and loaded into another, which holds the result of the run before.
// Both libraries return a new buffer each time.
export const contenders = {
  hookwork: (size) => hookwork(size, {}),

  // At its fastest: typed arrays, a buffer that just fits in place of the default 100 MB, and one
  // deserializer, which remembers its entities and so only overwrites them. It removes nothing.
  async bitECS(size) {
    const bit = await import("bitecs");
    const { createSnapshotDeserializer, createSnapshotSerializer } =
      await import("bitecs/serialization");
    const [from, to] = [0, 1].map(() => {
      const components = {
        Position: { x: new Float32Array(size + 1), y: new Float32Array(size + 1) },
        Velocity: { x: new Float32Array(size + 1), y: new Float32Array(size + 1) },
        Life: { lastTick: new Uint32Array(size + 1) },
        Colour: { hue: new Uint8Array(size + 1) },
      };
      return { world: bit.createWorld(), components, all: Object.values(components) };
    });
    for (let i = 0; i < size; i++) {
      const e = bit.addEntity(from.world);
      bit.addComponents(from.world, e, from.all);
      fill(from.components, e, i);
    }
    const serialize = createSnapshotSerializer(from.world, from.all, new ArrayBuffer(64 * size));
    const deserialize = createSnapshotDeserializer(to.world, to.all);
    return {
      run: () => deserialize(serialize()),
      answer: () => sum(to.components, bit.query(to.world, to.all)),
    };
  },

  // What this spares is the system's time to map the pages of each new file.
  "hookwork, reuse": (size) => hookwork(size, { reuse: new Uint8Array(32 * size) }),
};
