import { createRandom, shuffled } from "../random.js";
import { VECTOR } from "./program.js";

const MOVING = ["Position", "Velocity"];
const STILL = ["Position"];
const CHURNS = 2;

/** `size` entities, of which `share` move. Twice, a random half is destroyed and replaced. */
export const describeMovement = (share) => (size) => ({
  capacity: size,
  components: { Position: VECTOR, Velocity: VECTOR },
  systems: [["move", ...MOVING]],
  steps: 1,
  populate({ edit, spawn, destroy }) {
    const random = createRandom(3);
    const pick = () => (random() < share ? MOVING : STILL);
    const slots = [];
    edit(() => {
      for (let i = 0; i < size; i++) slots.push(spawn(pick()));
    });
    for (let i = 0; i < CHURNS; i++) {
      const victims = shuffled(slots, random).slice(0, size >> 1);
      edit(() => victims.forEach((slot) => destroy(slot)));
      edit(() => victims.forEach((slot) => spawn(pick(), slot)));
    }
  },
});
