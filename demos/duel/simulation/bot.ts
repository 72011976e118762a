import { hypot, type Entity } from "hookwork";
import { DASH, IDLE, steer, type Input } from "./input.js";
import { HEIGHT, rivalOf, WIDTH, type Player, type Scene } from "./scene.js";

const SIGHT = 110;
const RANGE = 190;

/**
 * Plays as a person does: it looks at its own peer's world, guesses and all, and gives inputs. It
 * changes nothing there, so its own state needs no rewinding.
 */
export function createBot(scene: Scene, player: Player, random: () => number): () => Input {
  const { world, Body, Bolt, Prize, grid, ships } = scene;
  const ship = ships[player];
  const rival = ships[rivalOf(player)];
  let input = IDLE;
  let nextThought = 0;
  let orbit = 1;
  let [wishX, wishY, threats] = [0, 0, 0];

  function wish(x: number, y: number, weight: number): void {
    const length = hypot(x, y) || 1;
    wishX += (weight * x) / length;
    wishY += (weight * y) / length;
  }

  function notice(e: Entity): void {
    const dx = Body.x[e] - Body.x[ship];
    const dy = Body.y[e] - Body.y[ship];
    if (world.has(e, Prize)) wish(dx, dy, 2);
    if (!world.has(e, Bolt) || Bolt.owner[e] === player) return;
    const [vx, vy] = [Body.vx[e], Body.vy[e]];
    const miss = (dx * vy - dy * vx) / hypot(vx, vy);
    if (dx * vx + dy * vy > 0 || Math.abs(miss) > 28) return;
    wish(-vy, vx, miss < 0 ? -2.5 : 2.5);
    if (hypot(dx, dy) < 60) threats++;
  }

  function think(): Input {
    [wishX, wishY, threats] = [0, 0, 0];
    const dx = Body.x[rival] - Body.x[ship];
    const dy = Body.y[rival] - Body.y[ship];
    if (random() < 0.15) orbit = -orbit;
    wish(-dy, dx, orbit);
    wish(dx, dy, hypot(dx, dy) / RANGE - 1);
    wish(WIDTH / 2 - Body.x[ship], HEIGHT / 2 - Body.y[ship], 0.5);
    grid.eachInRadius(Body.x[ship], Body.y[ship], SIGHT, notice);
    return steer(wishX, wishY) | (threats > 0 && random() < 0.5 ? DASH : IDLE);
  }

  return () => {
    // About a person's reaction time, so that a person can win.
    if (world.tick >= nextThought) {
      nextThought = world.tick + 10 + 10 * random();
      input = think();
    }
    return input;
  };
}
