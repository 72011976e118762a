import { collideSystem } from "./collide.js";
import { moveSystem, rockSystem } from "./motion.js";
import { beginRound, refereeSystem } from "./referee.js";
import { Scene } from "./scene.js";
import { gunSystem, pilotSystem } from "./ships.js";

/** The game, which knows nothing of networks. The same seed and the same `Pads` give the same run. */
export function createGame(seed: number): Scene {
  const scene = new Scene(seed);
  const { world, expiry } = scene;
  world.system("pilot", pilotSystem(scene));
  world.system("guns", gunSystem(scene));
  world.system("rocks", rockSystem(scene));
  world.system("move", moveSystem(scene));
  world.system("collide", collideSystem(scene));
  world.system("expire", () => expiry.drain(world.tick, world.destroy));
  world.system("referee", refereeSystem(scene));
  beginRound(scene);
  return scene;
}

/** A bug to try the checksums on: a faint wind, for one of two worlds. */
export function plantDesync({ world, Body, ships }: Scene): void {
  // A write from outside a system would not do, since the next rewind could undo it.
  world.system("wind", () => (Body.x[ships[0]] += 0.01));
}
