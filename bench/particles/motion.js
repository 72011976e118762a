// The demo's collisions and moves, as loops over a kdbush and a bitECS query.
import { bindCollisions, createCollider } from "../../demos/particles/simulation/collide.ts";
import { createMove } from "../../demos/particles/simulation/move.ts";
import { MAX_RADIUS } from "../../demos/particles/simulation/scene.ts";

export function collideSystem(scene) {
  const { Position, Grain, active, activeGrid } = scene;
  const { radius } = Grain;
  const collide = createCollider(bindCollisions(scene));
  const everywhere = { left: -Infinity, right: Infinity };
  const found = new Int32Array(Position.x.length);

  return () => {
    activeGrid.rebuild(active.list());
    const { tree, entities } = activeGrid.index;
    const { ids, coords } = tree;
    // In the tree's own order, which is the fastest for it.
    for (let i = 0; i < ids.length; i++) {
      const grain = entities[ids[i]];
      const reach = radius[grain] + MAX_RADIUS;
      const count = tree.withinInto(coords[2 * i], coords[2 * i + 1], reach, found);
      for (let j = 0; j < count; j++) {
        if (found[j] > ids[i]) collide(grain, entities[found[j]], everywhere);
      }
    }
  };
}

export function moveSystem(scene) {
  const { Position, activeGrid, sleepingGrid } = scene;
  const move = createMove(scene);

  return () => {
    sleepingGrid.flush();
    // In the tree's order again, so that one search among the sleepers follows the last one's path.
    const { tree, entities } = activeGrid.index;
    const { ids, coords } = tree;
    let drift = 0;
    for (let i = 0; i < ids.length; i++) {
      const grain = entities[ids[i]];
      move(grain);
      const dx = Math.abs(Position.x[grain] - coords[2 * i]);
      const dy = Math.abs(Position.y[grain] - coords[2 * i + 1]);
      drift = Math.max(drift, dx, dy);
    }
    activeGrid.drift = Math.ceil(drift);
  };
}
