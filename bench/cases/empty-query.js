import { not } from "../../dist/index.js";
import { byCapacity, ENTITIES } from "../capacities.js";
import { createParticles } from "../particle-world.js";

export const title = "An almost empty world: change one of 1,000 entities, and list a query again";
export const unit = "change";
export const size = 200;
export const repeats = 100;
export { target } from "../capacities.js";

export const contenders = byCapacity((capacity, size) => {
  const { world, Position, active } = createParticles(ENTITIES, capacity);
  const Frozen = world.component("Frozen");
  const moving = world.query(Position, active, not(Frozen));
  let seen = 0;
  const run = () => {
    for (let i = 0; i < size; i++) {
      const e = 1 + ((37 * i) % ENTITIES);
      if (!world.remove(e, Frozen)) world.add(e, Frozen);
      seen = (seen + moving.collect() + moving.ids[i]) | 0;
    }
  };
  return { run, answer: () => seen };
});
