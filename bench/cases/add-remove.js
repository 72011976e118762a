import * as bit from "bitecs";
import { f32, World } from "../../dist/index.js";

export const title = "Add and remove a tag";
export const unit = "entity";
export const size = 100_000;
export const repeats = 20;
export const target = { faster: 20 };

// Both read a query on the tag after each half, so that neither can put its work off.
export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const Position = world.component("Position", { x: f32, y: f32 });
    const Tag = world.component("Tag");
    const tagged = world.query(Position, Tag);
    const entities = Array.from({ length: size }, () => world.spawn(Position));
    let seen = 0;
    const run = () => {
      for (let i = 0; i < size; i++) world.add(entities[i], Tag);
      seen += tagged.collect();
      for (let i = 0; i < size; i++) world.remove(entities[i], Tag);
      seen += tagged.collect();
    };
    return { run, answer: () => seen };
  },

  bitECS(size) {
    const world = bit.createWorld();
    const Position = { x: new Float32Array(size + 1), y: new Float32Array(size + 1) };
    const Tag = {};
    const terms = [Position, Tag];
    const entities = Array.from({ length: size }, () => bit.addEntity(world));
    for (const e of entities) bit.addComponent(world, e, Position);
    let seen = 0;
    const run = () => {
      for (let i = 0; i < size; i++) bit.addComponent(world, entities[i], Tag);
      seen += bit.query(world, terms).length;
      for (let i = 0; i < size; i++) bit.removeComponent(world, entities[i], Tag);
      seen += bit.query(world, terms).length;
    };
    return { run, answer: () => seen };
  },
};
