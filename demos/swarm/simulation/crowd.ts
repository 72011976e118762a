import { SpatialHash, not, type Entity, type System } from "hookwork";
import type { Scene } from "./scene.js";

/** How far apart small enemies like their centres to be. */
const SPACING = 15;
const PUSH = 120;

/** Works out how neighbours push each other apart, so that the swarm flows and does not pile up. */
export function crowdSystem({ world, grid, Body, Crowding, Elite }: Scene): System {
  // The small enemies are in a second grid too, as points, where pairs are cheapest to find.
  const crowd = new SpatialHash(world, "crowd", {
    position: [Body.x, Body.y],
    cellSize: 2 * SPACING,
    where: [Crowding, not(Elite)],
  });
  const elites = world.query(Elite);
  // If there are ever more pairs than fit, the rest go without a push.
  const pairs = new Int32Array(2 * 100_000);

  function jostle(a: Entity, b: Entity): void {
    const dx = Body.x[a] - Body.x[b];
    const dy = Body.y[a] - Body.y[b];
    const gap = Math.sqrt(dx * dx + dy * dy) || 1;
    const overlap = 1 - gap / SPACING;
    const push = (PUSH * overlap) / gap;
    Crowding.x[a] += push * dx;
    Crowding.y[a] += push * dy;
    Crowding.x[b] -= push * dx;
    Crowding.y[b] -= push * dy;
    Crowding.pressure[a] += overlap;
    Crowding.pressure[b] += overlap;
  }

  function giveWay(e: Entity, elite: Entity): void {
    if (Body.radius[e] > Body.radius[elite]) return;
    const dx = Body.x[e] - Body.x[elite];
    const dy = Body.y[e] - Body.y[elite];
    const push = PUSH / (Math.sqrt(dx * dx + dy * dy) || 1);
    Crowding.x[e] += push * dx;
    Crowding.y[e] += push * dy;
  }

  function wade(elite: Entity): void {
    grid.eachInRadius(Body.x[elite], Body.y[elite], Body.radius[elite], giveWay, elite);
  }

  return () => {
    Crowding.x.fill(0);
    Crowding.y.fill(0);
    Crowding.pressure.fill(0);
    crowd.sync();
    const end = Math.min(2 * crowd.collectPairs(SPACING, pairs), pairs.length);
    for (let i = 0; i < end; i += 2) jostle(pairs[i], pairs[i + 1]);
    elites.each(wade);
  };
}
