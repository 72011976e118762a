import type { System } from "hookwork";
import type { Scene } from "./scene.js";

const ELBOW_ROOM = 3;
const PUSH = 110;

/** Works out how neighbours push each other apart, so that the swarm flows and does not pile up. */
export function crowdSystem({ grid, Body, Crowding }: Scene): System {
  // If there are ever more pairs than fit, the rest go without a push.
  const pairs = new Int32Array(2 * 100_000);
  return () => {
    Crowding.x.fill(0);
    Crowding.y.fill(0);
    Crowding.pressure.fill(0);
    const end = Math.min(2 * grid.collectPairs(ELBOW_ROOM, pairs), pairs.length);
    for (let i = 0; i < end; i += 2) {
      const a = pairs[i];
      const b = pairs[i + 1];
      const dx = Body.x[a] - Body.x[b];
      const dy = Body.y[a] - Body.y[b];
      const gap = Math.sqrt(dx * dx + dy * dy) || 1;
      const width = Body.radius[a] + Body.radius[b];
      const overlap = 1 - gap / (width + ELBOW_ROOM);
      // The smaller of the two gives way.
      const ratio = Body.radius[b] / Body.radius[a];
      const ofA = overlap * Math.min(ratio * ratio, 2);
      const ofB = overlap * Math.min(1 / (ratio * ratio), 2);
      Crowding.x[a] += (PUSH * ofA * dx) / gap;
      Crowding.y[a] += (PUSH * ofA * dy) / gap;
      Crowding.x[b] -= (PUSH * ofB * dx) / gap;
      Crowding.y[b] -= (PUSH * ofB * dy) / gap;
      Crowding.pressure[a] += ofA;
      Crowding.pressure[b] += ofB;
    }
  };
}
