import { createGame } from "./game.js";
import { Recorder } from "hookwork/overlay";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Interpolator } from "../../src/pixi/interpolator.js";

describe.each(["particles", "displays"])("%s, while a recorder runs", (kind) => {
  test.each(["before", "after"])("made %s it, charge no system for recording poses", (order) => {
    const game = createGame();
    let time = 0;
    const spy = vi
      .spyOn(Interpolator.prototype, "recordPoses")
      .mockImplementation(() => void (time += 5));
    onTestFinished(() => spy.mockRestore());
    if (order === "before") game[kind]();
    const recorder = new Recorder(game.world, { now: () => time });
    if (order === "after") game[kind]();
    game.world.step(1);
    expect(time).toBe(5);
    expect(recorder.timings().map(({ total }) => total)).toEqual([0, 0]);
  });

  test("do not have a grid's cell size judged by the width of the viewport", () => {
    const game = createGame();
    const { world, grid, spawn } = game;
    for (let i = 0; i < 100; i++) spawn({ x: 8 * (i % 10), y: 8 * Math.floor(i / 10) }, grid);
    const recorder = new Recorder(world);
    const layer = game[kind]({
      cull: { grid, viewport: { x: 0, y: 0, width: 1280, height: 720 } },
    });
    layer.update();
    expect(layer.size).toBe(100);
    expect(recorder.containers()[0].hint).toBeUndefined();
    grid.eachInBox(0, 0, 1280, 720, () => {});
    expect(recorder.containers()[0].hint).toContain("too small");
  });
});
