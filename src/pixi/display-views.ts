import { Container, type DestroyOptions } from "pixi.js";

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
