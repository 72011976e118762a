import { cos, hypot, sin, type Entity } from "hookwork";
import { DANGER_LANE, DANGER_ZONE } from "./effects.js";
import { choose } from "./game.js";
import { GEM } from "./loot.js";
import { TAU, type Scene } from "./scene.js";

const DIRECTIONS = 12;
const LOOK_AHEAD = 70;
/** It decides six times a second, about as a player does. */
const REACTION_STEPS = 10;

/**
 * A fair player, for the title screen and for balancing. Call the result between steps: it
 * weighs a few places nearby, and heads for the best.
 */
export function createAutopilot(scene: Scene): () => void {
  const { world, grid, input, effects, Body, Velocity, Effect, Pickup, Venom, Run } = scene;
  const [pickups, venom] = [world.query(Pickup), world.query(Venom)];
  const place = { x: 0, y: 0, worth: 0 };

  const gapTo = (e: Entity, seconds: number): number =>
    hypot(
      Body.x[e] + Velocity.x[e] * seconds - place.x,
      Body.y[e] + Velocity.y[e] * seconds - place.y,
    );

  function fear(e: Entity): void {
    const gap = Math.max(gapTo(e, 0.3) - Body.radius[e], 10);
    if (gap < 90) place.worth -= (40 * Body.radius[e]) / (gap * gap);
  }

  function want(e: Entity): void {
    place.worth += (Pickup.kind[e] === GEM ? 60 : 300) / (60 + gapTo(e, 0));
  }

  function heed(e: Entity): void {
    if (Effect.shape[e] === DANGER_ZONE) {
      place.worth -= Math.max(Body.radius[e] + 30 - gapTo(e, 0), 0) / 4;
    } else if (Effect.shape[e] === DANGER_LANE) {
      const aside =
        (place.x - Body.x[e]) * sin(Body.angle[e]) - (place.y - Body.y[e]) * cos(Body.angle[e]);
      place.worth -= Math.max(Body.radius[e] + 30 - Math.abs(aside), 0) / 4;
    }
  }

  return () => {
    if (Run.phase === "choosing")
      choose(scene, Math.floor(world.random() * world.random() * Run.offer.length));
    if (world.tick % REACTION_STEPS !== 0) return;
    let best = -Infinity;
    for (let i = 0; i < DIRECTIONS; i++) {
      const x = cos((TAU * i) / DIRECTIONS);
      const y = sin((TAU * i) / DIRECTIONS);
      place.x = Body.x[Run.player] + LOOK_AHEAD * x;
      place.y = Body.y[Run.player] + LOOK_AHEAD * y;
      place.worth = 0.05 * cos((TAU * i) / DIRECTIONS - Body.angle[Run.player]);
      grid.eachInRadius(place.x, place.y, 120, fear);
      venom.each(fear);
      pickups.each(want);
      effects.each(heed);
      if (place.worth > best) [best, input.x, input.y] = [place.worth, x, y];
    }
  };
}
