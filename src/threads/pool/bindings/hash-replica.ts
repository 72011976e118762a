/**
 * A worker searches a replica of a spatial hash. That is a real hash, in a locked world of its own,
 * built on the shared buffers of the original. So every thread runs the same search, and gets the
 * same order.
 */
import { containerInternalsOf } from "../../../containers/common/container.js";
import type { Grid } from "../../../containers/spatial/storage/grid.js";
import type { SpatialContainer } from "../../../containers/spatial/spatial-container.js";
import { SpatialHash3D } from "../../../containers/spatial/spatial-hash-3d.js";
import { SpatialHash } from "../../../containers/spatial/spatial-hash.js";
import { u8 } from "../../../world/fields/numbers.js";
import { coreOf, World } from "../../../world/world.js";
import type { ScalarTransfer, HashPlan } from "./plans.js";

export function planHash(hash: SpatialContainer): HashPlan {
  const { tag, mode } = hash;
  const grid = containerInternalsOf<Grid>(hash).structure;
  const { membership, cellSize, hasDepth, hasRadii } = grid;
  const { capacity } = membership.core;
  // These must be in the order in which a hash allocates them when it is made.
  const buffers = [membership.bits.buffer, ...grid.buffers];
  return { kind: "hash", tag, mode, capacity, cellSize, hasDepth, hasRadii, buffers };
}

export function createReplica(plan: HashPlan): SpatialContainer {
  const { tag, mode, cellSize } = plan;
  const world = new World({ capacity: plan.capacity });
  // This column is never read, because searches use the hash's own copies of the positions.
  const { x } = world.component(`not ${tag}`, { x: u8 });
  const options = { mode, cellSize, ...(plan.hasRadii && { radius: x }) };
  const core = coreOf(world);
  let taken = 0;
  core.memory = () => plan.buffers[taken++];
  const replica = plan.hasDepth
    ? new SpatialHash3D(world, tag, { ...options, position: [x, x, x] })
    : new SpatialHash(world, tag, { ...options, position: [x, x] });
  // eslint-disable-next-line no-restricted-syntax -- The replica's world stays locked for good.
  core.lock.depth++;
  return replica;
}

/**
 * Transfers what a hash keeps outside its buffers. The original records it, and a replica restores
 * it.
 */
export function scalarTransferOf(hash: SpatialContainer): ScalarTransfer {
  const { membership, structure } = containerInternalsOf<Grid>(hash);
  return (stream) => {
    membership.transferSize(stream);
    structure.transferToReplica(stream);
  };
}
