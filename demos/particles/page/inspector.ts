import { NONE, type Entity, type Handle } from "hookwork";
import type { PointData } from "pixi.js";
import type { Scene } from "../simulation/scene.js";
import { element, onClick, setText } from "../../shared/dom.js";
import { grainsAround, membershipsOf, type Membership } from "./memberships.js";
import type { View } from "./view.js";

/** One for each kind of container, in the order of `membershipsOf`. */
const COLOURS = ["#7dffb0", "#7fdcff", "#ffd873", "#ff9ad5"];
/** How far a click may miss, in CSS pixels. */
const PICK_RADIUS = 20;

/** Shows the containers of one grain in a table, and marks its neighbours in each. */
export class Inspector {
  /** A handle, because the grain's number goes to another once it has expired. */
  private selected: Handle | undefined;
  private readonly panel = element("inspector", HTMLElement);
  private readonly title = element("inspector-title", HTMLElement);
  private readonly body = element("inspector-rows", HTMLTableSectionElement);
  private readonly rows = COLOURS.map((colour) => createRow(this.body, colour));

  constructor(private readonly view: View) {
    onClick("close-inspector", () => this.close());
  }

  /** Selects the grain nearest to a point of the arena, or closes if there is none. */
  pick(scene: Scene, { x, y }: PointData): void {
    const { world, Position, activeGrid, sleepingGrid } = scene;
    const within = Math.max(PICK_RADIUS / this.view.zoom, 1);
    const distance = (e: Entity): number => Math.hypot(Position.x[e] - x, Position.y[e] - y);
    const grain = [activeGrid, sleepingGrid]
      .flatMap((grid) => grid.nearest(x, y, 1, { within }))
      .sort((a, b) => distance(a) - distance(b))
      .at(0);
    this.selected = grain === undefined ? undefined : world.handle(grain);
  }

  close(): void {
    this.selected = undefined;
  }

  draw(scene: Scene): void {
    this.panel.hidden = this.selected === undefined;
    if (this.selected === undefined) return;
    const grain = scene.world.resolve(this.selected);
    setText(this.title, grain === NONE ? "Gone, from every container" : `Particle #${grain}`);
    this.body.hidden = grain === NONE;
    if (grain === NONE) return;

    const { view } = this;
    const { marks } = view;
    const from = view.placeOf(grain);
    const radius = Math.max(0.6 * view.zoom, 4);
    for (const other of grainsAround(scene, grain)) {
      const { x, y } = view.placeOf(other);
      marks.circle(x, y, 0.45 * view.zoom).fill(COLOURS[1]);
    }
    membershipsOf(scene, grain).forEach((membership, i) => {
      this.rows[i](membership);
      for (const neighbour of [membership.previous, membership.next]) {
        if (neighbour === NONE) continue;
        const { x, y } = view.placeOf(neighbour);
        // The lines bow by different amounts, so two that share both ends can still be told apart.
        const bow = Math.hypot(x - from.x, y - from.y) * (0.15 + 0.07 * i);
        marks.moveTo(from.x, from.y);
        marks.quadraticCurveTo((from.x + x) / 2, Math.min(from.y, y) - bow, x, y);
        marks.stroke({ color: COLOURS[i], width: 1.5, alpha: 0.9 });
        marks.circle(x, y, radius + 1.5 * i).stroke({ color: COLOURS[i], width: 2 });
      }
    });
    marks.circle(from.x, from.y, 0.5 * view.zoom).fill(0xffffff);
    marks.circle(from.x, from.y, 2.5 * view.zoom + 4).stroke({ color: 0xffffff, width: 2 });
  }
}

/** Adds a row to the table, and returns the function that fills it in. */
function createRow(body: HTMLTableSectionElement, colour: string): (shown: Membership) => void {
  const row = body.insertRow();
  const [heading, name, detail] = ["th", "span", "small"].map((tag) => document.createElement(tag));
  heading.append(name, detail);
  row.append(heading);
  row.style.color = colour;
  const [previous, next] = [row.insertCell(), row.insertCell()];
  const label = (entity: Entity): string => (entity === NONE ? "none" : `#${entity}`);
  return (shown) => {
    setText(name, shown.name);
    setText(detail, shown.detail);
    setText(previous, label(shown.previous));
    setText(next, label(shown.next));
  };
}
