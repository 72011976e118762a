import { Container, type DestroyOptions } from "pixi.js";
import type { Entity } from "../world/entities/entity.js";
import type { LayerInput } from "./layer-input.js";

/**
 * The root of a `DisplayLayer`. Pixi destroys a container's children after it has said "destroyed",
 * when the layer has disposed of them, so the layer must take its views out before that.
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

/** Not `destroy({ children: true })`: given any options, a `Graphics` keeps its own context. */
export function destroyTree(view: Container, options?: DestroyOptions): void {
  // A second `destroy` of a sprite can throw.
  if (view.destroyed) return;
  if (view instanceof ViewRoot || view.children.length === 0) return view.destroy(options);
  // The view's own `destroy` may take children away before it calls Pixi's, or may not call it at all.
  const children = new Set(view.children);
  const spare = (child: Container): unknown => view.destroyed || children.delete(child);
  view.on("childRemoved", spare);
  view.destroy(options);
  view.off("childRemoved", spare);
  for (const child of children) if (!child.parent) destroyTree(child, options);
}

/** Copies one property of the entity being shown to its view. */
export type Writer = (view: Container, input: LayerInput, entity: Entity) => void;

// Each is a function of its own, so that V8 has room to inline Pixi's setter, and need not box the
// number that it takes. `drawing-allocation` guards this.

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
