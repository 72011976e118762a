/**
 * What a `DisplayLayer` does to its views, which are Pixi's display objects: it writes their
 * properties, and destroys them.
 */
import { Container, type DestroyOptions } from "pixi.js";
import type { Entity } from "../world/entities/entity.js";
import type { LayerInput } from "./layer-input.js";

/**
 * The root of a `DisplayLayer`. Pixi emits "destroyed" and then destroys a container's children.
 * But the layer disposes of its views on that event, so this lets it remove them from the root
 * first.
 */
export class ViewRoot extends Container {
  readonly #beforeDestroy: (options?: DestroyOptions) => void;

  constructor(beforeDestroy: (options?: DestroyOptions) => void) {
    super();
    this.#beforeDestroy = beforeDestroy;
  }

  override destroy(options?: DestroyOptions): void {
    if (!this.destroyed) this.#beforeDestroy(options);
    super.destroy(options);
  }
}

/**
 * Destroys a view and its descendants. `destroy({ children: true })` will not do, because a
 * `Graphics` that is given any options does not destroy its own context.
 */
export function destroyTree(view: Container, options?: DestroyOptions): void {
  // A second `destroy` of a sprite can throw.
  if (view.destroyed) return;
  if (view instanceof ViewRoot || view.children.length === 0) return view.destroy(options);
  // A subclass's `destroy` may remove children in order to keep them, or may not call Pixi's at
  // all. Only the children that Pixi's own `destroy` has detached are destroyed.
  const children = new Set(view.children);
  const keepChild = (child: Container): unknown => view.destroyed || children.delete(child);
  view.on("childRemoved", keepChild);
  view.destroy(options);
  view.off("childRemoved", keepChild);
  for (const child of children) if (!child.parent) destroyTree(child, options);
}

/** Copies one property of the entity being shown to its view. */
export type Writer = (view: Container, input: LayerInput, entity: Entity) => void;

// Each writer is a function of its own, so that V8 has room to inline Pixi's setter, and need not
// box the number that the setter takes. The `drawing-allocation` benchmark guards this.

const position: Writer = (view, { interpolator }) => {
  view.position.copyFrom(interpolator);
};

const rotation: Writer = (view, { interpolator }) => {
  view.rotation = interpolator.rotation;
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
export function writersFor(input: LayerInput): Writer[] {
  const writers = [position];
  if (input.interpolator.rotations.isGiven) writers.push(rotation);
  if (input.scale.isGiven) writers.push(scale);
  if (input.tint.isGiven) writers.push(tint);
  if (input.alpha.isGiven) writers.push(alpha);
  return writers;
}
