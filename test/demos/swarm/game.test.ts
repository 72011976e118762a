import { NONE } from "hookwork";
import { describe, expect, test } from "vitest";
import { createAutopilot } from "../../../demos/swarm/simulation/autopilot.js";
import {
  BOMBER,
  BRUTE,
  DART,
  MITE,
  QUEEN,
  SPITTER,
  spawnEnemy,
} from "../../../demos/swarm/simulation/bestiary.js";
import { summonQueen } from "../../../demos/swarm/simulation/boss.js";
import { kill } from "../../../demos/swarm/simulation/combat.js";
import { DANGER_LANE } from "../../../demos/swarm/simulation/effects.js";
import { choose, createGame, startRun } from "../../../demos/swarm/simulation/game.js";
import { BIG_GEM } from "../../../demos/swarm/simulation/loot.js";
import {
  MAX_LEVEL,
  UPGRADES,
  drawOffer,
  experienceFor,
  grant,
  levelOf,
} from "../../../demos/swarm/simulation/upgrades.js";
import { ARSENAL, BLADES } from "../../../demos/swarm/simulation/weapons.js";

function game(seed = 1, wave = 1) {
  const scene = createGame(seed);
  startRun(scene, wave);
  /** Steps until `isDone` or the time is up, and says which. */
  function run(seconds: number, isDone = () => false, beforeStep = () => {}) {
    for (let i = 0; i < 60 * seconds && !isDone(); i++) {
      beforeStep();
      scene.world.step(1 / 60);
    }
    return isDone();
  }
  return Object.assign(scene, { run });
}

/** An unarmed player at the origin, and no waves. */
function emptyField() {
  const scene = game();
  scene.tasks.each((task) => task.cancel());
  scene.world.query(scene.Weapon).destroyAll();
  return scene;
}

describe("a run", () => {
  test.each([2, 3])("ends within 40 seconds for a player who stands still (seed %i)", (seed) => {
    const scene = game(seed);
    expect(
      scene.run(
        40,
        () => scene.Run.phase === "over",
        () => choose(scene, 0),
      ),
    ).toBe(true);
    const { score, steps } = scene.Run;
    scene.run(1);
    expect(score).toBeGreaterThan(0);
    expect([scene.Run.score, scene.Run.steps]).toEqual([score, steps]);
  });

  test("takes the autopilot as far as the Queen, with a stronger arsenal", () => {
    const scene = game(1, 3);
    const { level } = scene.Run;
    expect(scene.run(26, () => scene.Run.boss !== NONE, createAutopilot(scene))).toBe(true);
    expect(scene.Run.wave).toBe(4);
    expect(scene.Run.level).toBeGreaterThan(level);
    scene.world.check();
  });

  test("has over 10,000 enemies in wave 9, each in the grid and in one state", () => {
    const scene = game(1, 9);
    expect(scene.run(6, () => scene.grid.size > 10_000)).toBe(true);
    const { chasing, aiming, charging, reeling } = scene;
    expect(chasing.size + aiming.size + charging.size + reeling.size).toBe(scene.grid.size);
    expect(scene.world.query(scene.Enemy).size).toBe(scene.grid.size);
    scene.world.check();
  });

  test("leaves nothing to the next", () => {
    const scene = game(1, 4);
    scene.run(4, undefined, createAutopilot(scene));
    startRun(scene);
    expect(scene.world.size).toBe(2); // the ship and its blaster
    expect(scene.tasks.size).toBe(1);
    expect(scene.Run).toMatchObject({ score: 0, wave: 1, level: 1, health: 100, boss: NONE });
    expect(UPGRADES.map((_, i) => levelOf(scene, i)).join("")).toBe("10000000000");
  });
});

describe("enemies", () => {
  test("a dart shows its lane, charges, and chases again", () => {
    const scene = emptyField();
    const dart = spawnEnemy(scene, DART, 420, 0);
    const states: unknown[] = [];
    scene.run(3, undefined, () => {
      const state = scene.state.containerOf(dart)?.tag;
      if (state === states.at(-1)) return;
      states.push(state);
      if (state === "aiming")
        expect(scene.Effect.shape[scene.warnsOf.first(dart)]).toBe(DANGER_LANE);
    });
    expect(states).toEqual(["chasing", "aiming", "charging", "chasing"]);
    expect(scene.Run.health).toBe(82);
  });

  test("a spitter hurts from a distance", () => {
    const scene = emptyField();
    const spitter = spawnEnemy(scene, SPITTER, 450, 0);
    expect(scene.run(5, () => scene.Run.health < 100)).toBe(true);
    expect(scene.Body.x[spitter]).toBeGreaterThan(100);
  });

  test("bombers set each other off, and spare what is out of reach", () => {
    const scene = emptyField();
    const [first] = [600, 690, 780].map((x) => spawnEnemy(scene, BOMBER, x, 0));
    spawnEnemy(scene, MITE, 860, 0);
    const far = spawnEnemy(scene, MITE, 1100, 0);
    kill(scene, first);
    scene.run(0.6);
    expect([...scene.grid]).toEqual([far]);
  });

  test("a brute bursts into moths", () => {
    const scene = emptyField();
    kill(scene, spawnEnemy(scene, BRUTE, 500, 0));
    expect(scene.grid.size).toBe(6);
  });

  test("the Queen's death calls off the shells that she has announced", () => {
    const scene = emptyField();
    summonQueen(scene);
    const queen = scene.Run.boss;
    expect(scene.Enemy.kind[queen]).toBe(QUEEN);
    scene.Run.health = 1000;
    expect(scene.run(30, () => scene.tasks.count(queen) > 2)).toBe(true);
    expect(scene.warnsOf.size).toBeGreaterThan(0);
    kill(scene, queen);
    expect([scene.tasks.size, scene.warnsOf.size, scene.Run.boss]).toEqual([0, 0, NONE]);
    const drops = [...scene.world.query(scene.Pickup)];
    expect(drops.filter((e) => scene.Pickup.kind[e] === BIG_GEM)).toHaveLength(24);
  });
});

describe("upgrades", () => {
  test.each([...ARSENAL.keys()])(
    "weapon %i kills, and is credited with the health that it took",
    (kind) => {
      const scene = emptyField();
      grant(scene, kind);
      for (let i = 0; i < 40; i++) spawnEnemy(scene, MITE, 120 * Math.cos(i), 120 * Math.sin(i));
      scene.Run.safeUntil = 1000;
      scene.run(1);
      const left = [...scene.grid].reduce((sum, e) => sum + scene.Enemy.health[e], 0);
      expect(scene.Run.kills).toBeGreaterThan(0);
      expect(scene.Weapon.dealt[scene.ranking.last()]).toBeCloseTo(40 * 4 - left);
    },
  );

  test("the ranking follows the damage dealt", () => {
    const scene = game(1, 5);
    scene.run(6, undefined, createAutopilot(scene));
    const dealt = [...scene.world.query(scene.Weapon)].map((e) => scene.Weapon.dealt[e]);
    expect(new Set(dealt).size).toBeGreaterThan(2);
    expect([...scene.ranking].map((e) => scene.Weapon.dealt[e])).toEqual(
      dealt.sort((a, b) => a - b),
    );
  });

  test("blades orbit the ship, and moons their blade", () => {
    const scene = emptyField();
    for (let i = 0; i < 5; i++) grant(scene, BLADES);
    scene.input.x = 1;
    scene.run(1);
    const { orbits, Body, Run } = scene;
    expect([orbits.count(Run.player), orbits.size]).toEqual([7, 21]);
    const blade = orbits.first(Run.player);
    const moon = orbits.first(blade);
    expect(Math.hypot(Body.x[moon] - Body.x[blade], Body.y[moon] - Body.y[blade])).toBeCloseTo(40);
  });

  test("a level offers three, and gives only the one chosen", () => {
    const scene = emptyField();
    scene.Run.experience = experienceFor(1);
    scene.world.step(1 / 60);
    const { offer } = scene.Run;
    expect(new Set(offer).size).toBe(3);
    choose(scene, 3);
    expect(scene.Run.phase).toBe("choosing");
    choose(scene, 1);
    choose(scene, 2);
    expect(offer.map((upgrade) => levelOf(scene, upgrade))).toEqual([0, 1, 0]);
  });

  test("with every upgrade taken, a level does not stop the game", () => {
    const scene = emptyField();
    for (let i = 0; i < MAX_LEVEL * UPGRADES.length; i++) grant(scene, drawOffer(scene)[0]);
    scene.Run.experience = experienceFor(1);
    scene.world.step(1 / 60);
    expect([scene.Run.level, scene.Run.phase]).toEqual([2, "playing"]);
  });
});
