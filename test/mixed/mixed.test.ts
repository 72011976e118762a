import { deepStrictEqual } from "node:assert";
import { describe, it } from "vitest";
import { forAll, PATIENT } from "../support/property.js";
import { expectedView } from "./model/expected-view.js";
import { Model } from "./model/model.js";
import { Player } from "./player.js";
import { programs } from "./program.js";
import { viewOf } from "./view.js";

describe("a world with every feature", () => {
  it("agrees with a plain model after each step", PATIENT, () => {
    forAll(programs(), 120, ({ scripts, frames }) => {
      const [player, model] = [new Player(scripts), new Model(scripts)];
      for (const frame of frames) {
        player.play(frame);
        model.play(frame);
        deepStrictEqual(viewOf(player), expectedView(model));
        player.game.world.check();
      }
    });
  });

  it("plays the same whether or not it is read between steps", PATIENT, () => {
    forAll(programs(), 30, ({ scripts, frames }) => {
      const [watched, unwatched] = [new Player(scripts), new Player(scripts)];
      for (const [i, frame] of frames.entries()) {
        watched.play(frame);
        unwatched.play(frame);
        const view = viewOf(watched);
        deepStrictEqual(unwatched.log, view.log);
        if (i % 8 === 7) deepStrictEqual(viewOf(unwatched), view);
      }
    });
  });
});
