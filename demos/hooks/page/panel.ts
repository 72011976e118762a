import { NONE, type Entity } from "hookwork";
import { DisplayLayer } from "hookwork/pixi";
import { Container, Graphics, type Texture } from "pixi.js";
import { element } from "../../shared/dom.js";
import { linksOf, type Link, type Structure } from "../simulation/links.js";
import type { Scene } from "../simulation/scene.js";
import { Ghosts } from "./ghosts.js";
import { cheapest, LAYOUTS, type Box, type Layout, type Point } from "./layouts.js";
import { Motion } from "./motion.js";
import { drawCell, drawLink, INKS } from "./pen.js";
import { TokenView, UNIT } from "./token-view.js";

const contains = (box: Box, { x, y }: Point): boolean =>
  x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;

/** The picture of one container: a view for each member, and its links. */
export class Panel {
  readonly root: Container;
  readonly element: HTMLElement;
  readonly layer: DisplayLayer<TokenView>;
  layout: Layout = { radius: 0, places: new Map(), cells: [] };
  links: readonly Link[] = [];
  /** Those that the latest change made. */
  fresh: readonly Link[] = [];
  lit: Entity = NONE;
  /** The links by their keys, since an entity's number may pass to another. */
  private names: readonly string[] = [];
  private readonly pen = new Graphics();
  private readonly ghosts = new Ghosts();
  private readonly motion: Motion;

  constructor(
    private readonly scene: Scene,
    readonly structure: Structure,
    glow: Texture,
  ) {
    const motion = (this.motion = new Motion(scene.world));
    this.element = element(structure, HTMLElement);
    // A container is a query term, so the layer shows exactly its members.
    this.layer = new DisplayLayer(scene.world, scene[structure], {
      position: [motion.x, motion.y],
      create: () => new TokenView(glow),
      dispose: this.ghosts.adopt,
      paint: (view, e) => {
        view.scale.set(motion.radius[e] / UNIT);
        view.show(scene.Token.key[e]);
        view.light(e === this.lit);
      },
    });
    this.root = new Container({ children: [this.pen, this.ghosts.root, this.layer.root] });
    this.trace();
    this.fresh = [];
  }

  /** Reads the links again, and notes which are new. */
  trace(): void {
    const { key } = this.scene.Token;
    const before = this.names;
    this.links = linksOf(this.scene, this.structure);
    this.names = this.links.map(({ from, to }) => `${key[from]} ${key[to]}`);
    this.fresh = this.links.filter((_, i) => !before.includes(this.names[i]));
  }

  /** Finds each token's place in the room that the style sheet leaves for it. */
  arrange(): void {
    const plot = element(`${this.structure}-plot`, HTMLElement);
    const { offsetLeft: x, offsetTop: y, offsetWidth: width, offsetHeight: height } = plot;
    this.layout = LAYOUTS[this.structure](this.scene, { x, y, width, height });
    this.motion.begin(this.layout);
  }

  /** Returns whether anything is in motion. */
  advance(dt: number): boolean {
    const isFading = this.ghosts.advance(dt);
    return this.motion.advance(this.layout, this.lit, dt) || isFading;
  }

  /** The token that is nearest to a point, if any is within `reach` of its edge. */
  tokenNear(point: Point, reach: number): Entity {
    const { layout, motion } = this;
    return cheapest(layout, (_, e) => {
      const gap = Math.hypot(motion.x[e] - point.x, motion.y[e] - point.y) - layout.radius;
      return gap <= reach ? gap : Infinity;
    });
  }

  draw(alpha: number): void {
    const { pen, layer, layout, lit } = this;
    const litPlace = layout.places.get(lit);
    layer.update(alpha);
    pen.clear();
    for (const cell of layout.cells) {
      drawCell(pen, cell, litPlace !== undefined && contains(cell, litPlace));
    }
    for (const link of this.links) {
      const { from, to } = link;
      const usual = from === lit || to === lit ? INKS.lit : INKS.plain;
      const ink = this.fresh.includes(link) ? INKS.fresh : usual;
      const radius = this.motion.radius[to];
      drawLink(pen, layer.positionOf(from, alpha), layer.positionOf(to, alpha), radius, ink);
    }
    this.ghosts.draw(pen);
  }
}
