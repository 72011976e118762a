import type { Container } from "pixi.js";
import type { Entity } from "../world/entities/entity.js";
import type { Feed } from "./layer-input.js";

/** Copies one property of the entity being shown to its view. */
export type Writer = (view: Container, feed: Feed, entity: Entity) => void;

// Each is a function of its own, so that V8 has room to inline Pixi's setter, and need not box the
// number that it takes. `drawing-allocation` guards this.

const position: Writer = (view, { poses }) => {
  view.position.copyFrom(poses);
};

const rotation: Writer = (view, { poses }) => {
  view.rotation = poses.rotation;
};

const scale: Writer = (view, { scale: { values, mask } }, entity) => {
  view.scale.set(values[entity & mask]);
};

const tint: Writer = (view, { tint: { values, mask } }, entity) => {
  view.tint = values[entity & mask] & 0xffffff;
};

const alpha: Writer = (view, { alpha: { values, mask } }, entity) => {
  view.alpha = values[entity & mask];
};

/** The writers of the properties that a layer's options name. */
export function writersFor(feed: Feed): Writer[] {
  const writers = [position];
  if (feed.poses.rotations.isGiven) writers.push(rotation);
  if (feed.scale.isGiven) writers.push(scale);
  if (feed.tint.isGiven) writers.push(tint);
  if (feed.alpha.isGiven) writers.push(alpha);
  return writers;
}
