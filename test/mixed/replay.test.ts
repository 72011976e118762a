import { deepStrictEqual } from "node:assert";
import { checksum, load, loadJSON, restore, save, saveJSON, snapshot } from "hookwork";
import { test } from "vitest";
import { forAll, PATIENT } from "../support/property.js";
import { Player } from "./player.js";
import { programs, type Frame } from "./program.js";
import { viewOf } from "./view.js";

const playAll = (player: Player, frames: readonly Frame[]) =>
  frames.map((frame) => {
    player.play(frame);
    player.game.world.check();
    return [viewOf(player), checksum(player.game.world)];
  });

test(
  "a world with every feature goes on alike after a restore, a load and a scene",
  PATIENT,
  () => {
    // Tasks do not rewind, and trackers report a restore.
    forAll(programs({ startTask: 0, look: 0 }), 60, ({ scripts, frames }) => {
      const [past, future] = [
        frames.slice(0, frames.length >> 1),
        frames.slice(frames.length >> 1),
      ];
      const [player, loader, reader] = [0, 1, 2].map(() => new Player(scripts));
      const { world } = player.game;
      playAll(player, past);
      const [saved, bytes, text] = [snapshot(world), save(world), saveJSON(world)];
      const expected = playAll(player, future);

      restore(world, saved);
      playAll(loader, future);
      load(loader.game.world, bytes);
      loadJSON(reader.game.world, text);
      for (const other of [player, loader, reader])
        deepStrictEqual(playAll(other, future), expected);
    });
  },
);
