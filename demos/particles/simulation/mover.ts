import { NONE, type Entity } from "hookwork";
import { MARGIN, Probe } from "./probe.js";
import { AIRBORNE, LANDED, type Scene } from "./scene.js";
import { isCramped } from "./support.js";

/** How far a sweep lets a grain sink into a sleeper, so that a graze does not stop it. */
const SKIN = 0.15;
/** The overlap with a sleeper that counts as none. */
const TOLERANCE = 0.06;
const PASSES = 6;
/** How far a grain that is shut in among sleepers rises in a step. */
const CLIMB = 0.5;
/** The radius that a wedged grain loses in a step, and the least that it keeps. */
const WEAR = 0.004;
const WORN_RADIUS = 0.25;
const ROLLING_FRICTION = 0.07;
const WALL_BOUNCE = 0.3;

/** Moves one grain at a time among the sleepers and the walls, which are solid at any speed. */
export class Mover {
  /** The move to make. */
  dx = 0.5;
  dy = 0.5;
  /** The sleeper that the last move ran into, or `NONE`. */
  struck: Entity = NONE;
  /** Where the grain has got to. */
  private x = 0.5;
  private y = 0.5;
  private readonly probe: Probe;

  constructor(private readonly scene: Scene) {
    this.probe = new Probe(scene);
  }

  /** Writes the grain's new position and velocity, and returns its footing. */
  move(grain: Entity): number {
    const { probe, dx, dy } = this;
    const { Position, Velocity } = this.scene;
    this.x = Position.x[grain];
    this.y = Position.y[grain];

    // One search covers the whole path.
    probe.dx = dx;
    probe.dy = dy;
    probe.findSleepers(grain);

    if (isCramped(this.scene, grain, probe)) {
      // Others have set around it. Rising to the surface is the one way out that disturbs nothing.
      this.x += dx;
      this.y += CLIMB;
      Velocity.x[grain] = Velocity.y[grain] = 0;
      this.keepInside(grain);
      this.place(grain);
      return LANDED - 1;
    }

    this.sweep(grain);
    const isOnFloor = this.keepInside(grain);
    this.place(grain);
    const footing = this.separate(grain) || isOnFloor ? LANDED : AIRBORNE;
    if (footing === LANDED) {
      Velocity.x[grain] *= 1 - ROLLING_FRICTION;
      Velocity.y[grain] *= 1 - ROLLING_FRICTION;
    }
    return footing;
  }

  /** Goes along the move as far as the first sleeper in the way. */
  private sweep(grain: Entity): void {
    const { dx, dy } = this;
    const { found, count } = this.probe;
    const { Position, Grain } = this.scene;
    const lengthSquared = dx * dx + dy * dy;
    let share = 1;
    this.struck = NONE;
    for (let i = 0; i < count; i++) {
      const other = found[i];
      const toX = Position.x[other] - this.x;
      const toY = Position.y[other] - this.y;
      const ahead = toX * dx + toY * dy;
      const reach = Grain.radius[grain] + Grain.radius[other] - SKIN;
      const root = ahead * ahead - lengthSquared * (toX * toX + toY * toY - reach * reach);
      if (ahead <= 0 || root <= 0) continue;
      const contact = Math.max((ahead - Math.sqrt(root)) / lengthSquared, 0);
      if (contact >= share) continue;
      share = contact;
      this.struck = other;
    }
    this.x += dx * share;
    this.y += dy * share;
  }

  /** Pushes the grain out of the sleepers that it has sunk into. Returns whether there were any. */
  private separate(grain: Entity): boolean {
    const { found, count } = this.probe;
    const { Position, Velocity, Grain } = this.scene;
    let isTouching = false;
    for (let pass = 0; pass < PASSES; pass++) {
      let worst = 0;
      for (let i = 0; i < count; i++) {
        const other = found[i];
        const fromX = this.x - Position.x[other];
        const fromY = this.y - Position.y[other];
        const reach = Grain.radius[grain] + Grain.radius[other];
        const distanceSquared = fromX * fromX + fromY * fromY;
        if (distanceSquared >= reach * reach) continue;
        const distance = Math.sqrt(distanceSquared);
        const nx = distance > 0 ? fromX / distance : 0;
        const ny = distance > 0 ? fromY / distance : 1;
        this.x += nx * (reach - distance);
        this.y += ny * (reach - distance);
        const approach = Math.min(Velocity.x[grain] * nx + Velocity.y[grain] * ny, 0);
        Velocity.x[grain] -= approach * nx;
        Velocity.y[grain] -= approach * ny;
        worst = Math.max(worst, reach - distance);
        isTouching = true;
      }
      if (!isTouching) return false;
      this.keepInside(grain);
      // Beyond the margin, there may be sleepers that the probe has not found.
      const shiftX = this.x - Position.x[grain];
      const shiftY = this.y - Position.y[grain];
      if (shiftX * shiftX + shiftY * shiftY > MARGIN * MARGIN) break;
      if (worst < TOLERANCE) {
        this.place(grain);
        return true;
      }
    }
    // It is wedged, and stays where the sweep left it. Wear sees to it that this cannot last.
    Grain.radius[grain] = Math.max(Grain.radius[grain] - WEAR, WORN_RADIUS);
    Velocity.x[grain] = Velocity.y[grain] = 0;
    return true;
  }

  private place(grain: Entity): void {
    this.scene.Position.x[grain] = this.x;
    this.scene.Position.y[grain] = this.y;
  }

  /** Returns whether the grain is on the floor. */
  private keepInside(grain: Entity): boolean {
    const { Velocity, Grain, arena } = this.scene;
    const radius = Grain.radius[grain];
    const inside = Math.min(Math.max(this.x, radius), arena.width - radius);
    if ((this.x - inside) * Velocity.x[grain] > 0) Velocity.x[grain] *= -WALL_BOUNCE;
    this.x = inside;
    if (this.y > radius) return false;
    this.y = radius;
    Velocity.y[grain] = Math.max(Velocity.y[grain], 0);
    return true;
  }
}
