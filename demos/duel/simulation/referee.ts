import type { System } from "hookwork";
import { REMATCH } from "./input.js";
import { addRock } from "./motion.js";
import { HEIGHT, PLAYERS, RATE, rivalOf, WIDTH, type Player, type Scene } from "./scene.js";
import { HULL } from "./ships.js";

export const ROUNDS_TO_WIN = 3;
/** Longer than the rollback window, so both peers have confirmed a result before it can be cleared. */
const PAUSE = 1.25 * RATE;

function enter({ world, Match }: Scene, phase: Scene["Match"]["phase"]): void {
  Match.phase = phase;
  Match.since = world.tick;
}

export function beginRound(scene: Scene): void {
  const { world, Body, Ship, grid, expiry, rocks, ships } = scene;
  expiry.clearAndDispose(world.destroy);
  rocks.destroyAll();
  for (const share of [0.2, 0.5, 0.8]) addRock(scene, share * HEIGHT);
  for (const player of PLAYERS) {
    const x = player === 0 ? 60 : WIDTH - 60;
    world.set(ships[player], Body, { x, y: HEIGHT / 2, vx: 0, vy: 0, angle: player * Math.PI });
    world.set(ships[player], Ship, { hull: HULL, nextDash: 0, tripleUntil: 0 });
    grid.insert(ships[player]);
  }
  enter(scene, "ready");
}

/** Runs the rounds. Even a rematch is an input, so that both worlds begin it on the same tick. */
export function refereeSystem(scene: Scene): System {
  const { world, Ship, Match, Pads, grid, ships } = scene;

  function judge(): void {
    for (const player of PLAYERS) {
      if (Ship.hull[ships[player]] > 0) continue;
      grid.erase(ships[player]);
      // If both go at once, neither scores.
      if (Ship.hull[ships[rivalOf(player)]] > 0) Match.scores[rivalOf(player)]++;
      enter(scene, Match.scores.includes(ROUNDS_TO_WIN) ? "over" : "knockout");
    }
  }

  return () => {
    if (Match.phase !== "fight" && world.tick < Match.since + PAUSE) return;
    if (Match.phase === "fight") {
      judge();
    } else if (Match.phase === "ready") {
      enter(scene, "fight");
    } else if (Match.phase === "knockout") {
      beginRound(scene);
    } else if ((Pads.inputs[0] | Pads.inputs[1]) & REMATCH) {
      Match.scores.fill(0);
      beginRound(scene);
    }
  };
}

/**
 * The winner, once no late input can change it. A world runs ahead on guesses, so the final blow
 * that it shows may yet turn out to have missed.
 */
export function confirmedWinner({ Match }: Scene, confirmedTick: number): Player | undefined {
  if (Match.phase !== "over" || Match.since > confirmedTick) return undefined;
  return Match.scores[0] === ROUNDS_TO_WIN ? 0 : 1;
}
