import { atan2, cos, hypot, sin, type Entity, type System } from "hookwork";
import { DASH, headingOf, IDLE, isSteering } from "./input.js";
import { RATE, rivalOf, type Scene } from "./scene.js";
import { burst } from "./sparks.js";

export const HULL = 5;
export const DASH_RECHARGE = 70;
const DASH_TICKS = 14;
const DASH_SPEED = 400;
const SPEED = 165;
/** The share of the way to the wanted velocity that a ship goes in each tick. */
const GRIP = 0.16;
const BOLT_SPEED = 215;
const SAFE_TICKS = 30;

export const isDashing = ({ world, Ship }: Scene, ship: Entity): boolean =>
  world.tick < Ship.dashUntil[ship];

/** Sends a body off at an angle. This `sin` and `cos`, unlike `Math`'s, agree in every browser. */
export function launch({ Body }: Scene, e: Entity, angle: number, speed: number): void {
  Body.angle[e] = angle;
  Body.vx[e] = speed * cos(angle);
  Body.vy[e] = speed * sin(angle);
}

export const bearing = ({ Body }: Scene, from: Entity, to: Entity): number =>
  atan2(Body.y[to] - Body.y[from], Body.x[to] - Body.x[from]);

export function hurt(scene: Scene, ship: Entity): void {
  const { world, Ship, Match } = scene;
  if (Match.phase !== "fight" || Ship.hull[ship] === 0 || world.tick < Ship.safeUntil[ship]) return;
  Ship.hull[ship]--;
  Ship.safeUntil[ship] = world.tick + SAFE_TICKS;
  burst(scene, ship, Ship.player[ship], Ship.hull[ship] === 0 ? 48 : 12);
}

/** Steers and dashes. Systems know the players only through `Pads`. */
export function pilotSystem(scene: Scene): System {
  const { world, Body, Ship, Match, Pads, ships } = scene;
  return () => {
    for (const ship of ships) {
      if (isDashing(scene, ship)) continue;
      const player = Ship.player[ship];
      const input = Match.phase === "fight" ? Pads.inputs[player] : IDLE;
      Body.angle[ship] = bearing(scene, ship, ships[rivalOf(player)]);
      const heading = isSteering(input) ? headingOf(input) : Body.angle[ship];
      if (input & DASH && world.tick >= Ship.nextDash[ship]) {
        Ship.dashUntil[ship] = world.tick + DASH_TICKS;
        Ship.nextDash[ship] = world.tick + DASH_RECHARGE;
        launch(scene, ship, heading, DASH_SPEED);
      } else {
        const speed = isSteering(input) ? SPEED : 0;
        Body.vx[ship] += GRIP * (speed * cos(heading) - Body.vx[ship]);
        Body.vy[ship] += GRIP * (speed * sin(heading) - Body.vy[ship]);
      }
    }
  };
}

/** Guns fire by themselves, and ever faster, so that no round lasts for ever. */
export function gunSystem(scene: Scene): System {
  const { world, Body, Ship, Bolt, Life, Match, grid, ships } = scene;

  function fire(ship: Entity, angle: number): void {
    const bolt = world.spawn(
      [Body, { x: Body.x[ship] + 12 * cos(angle), y: Body.y[ship] + 12 * sin(angle), radius: 3 }],
      [Bolt, { owner: Ship.player[ship] }],
      [Life, { lastTick: world.tick + 3 * RATE }],
      grid,
    );
    launch(scene, bolt, angle, BOLT_SPEED);
  }

  /** At the rival, or up to where it would be when the bolt arrives. */
  function aim(ship: Entity): number {
    const rival = ships[rivalOf(Ship.player[ship])];
    const dx = Body.x[rival] - Body.x[ship];
    const dy = Body.y[rival] - Body.y[ship];
    const lead = (world.random() * hypot(dx, dy)) / BOLT_SPEED;
    return atan2(dy + lead * Body.vy[rival], dx + lead * Body.vx[rival]);
  }

  return () => {
    if (Match.phase !== "fight") return;
    const reload = Math.max(10, 32 - Math.floor((world.tick - Match.since) / RATE));
    for (const ship of ships) {
      if (world.tick < Ship.nextShot[ship]) continue;
      Ship.nextShot[ship] = world.tick + reload;
      const angle = aim(ship);
      const spread = world.tick < Ship.tripleUntil[ship] ? 1 : 0;
      for (let i = -spread; i <= spread; i++) fire(ship, angle + 0.22 * i);
    }
  };
}
