import { cos, sin, type TaskContext } from "hookwork";
import { BESTIARY, QUEEN, summon } from "./bestiary.js";
import { bearing, distance, launch } from "./bodies.js";
import { explode } from "./combat.js";
import { DANGER_LANE, DANGER_ZONE, cue, show, stretch } from "./effects.js";
import { spit, warn } from "./enemies.js";
import { hurtPlayer } from "./player.js";
import { TAU, type Scene, type Script } from "./scene.js";

const { radius, tint } = BESTIARY[QUEEN];

export function summonQueen(scene: Scene): void {
  const { world, tasks, Enemy, Boss, Run } = scene;
  const queen = summon(scene, QUEEN, TAU * world.random());
  Enemy.health[queen] *= Run.wave / 4;
  world.add(queen, Boss, { maxHealth: Enemy.health[queen] });
  Run.boss = queen; // an entity field, so it reads NONE again when she dies
  tasks.start(queen, reign, { arg: scene });
  cue(scene, "alarm");
}

/** Her whole mind. Nothing here asks whether she is alive: her death cancels her tasks. */
function* reign(self: TaskContext, scene: Scene): Script {
  const { Enemy, Boss, Run } = scene;
  const queen = self.entity;
  for (;;) {
    for (const attack of [charge, bombard, spray]) {
      while (distance(scene, queen, Run.player) > 430) yield* self.sleep(0.1);
      scene.aiming.insert(queen);
      launch(scene, queen, bearing(scene, queen, Run.player), 0);
      yield* attack(self, scene);
      scene.chasing.insert(queen);
      const isEnraged = Enemy.health[queen] < Boss.maxHealth[queen] / 2;
      yield* self.sleep(isEnraged ? 0.6 : 1.8);
    }
  }
}

function* charge(self: TaskContext, scene: Scene): Script {
  const queen = self.entity;
  const angle = scene.Body.angle[queen];
  stretch(scene, warn(scene, queen, show(scene, DANGER_LANE, queen, radius, tint, 1)), angle, 720);
  yield* self.sleep(1);
  scene.charging.insert(queen);
  launch(scene, queen, angle, 900);
  cue(scene, "beam");
  yield* self.sleep(0.8);
}

/** Shells overlap in time, so each is a task of its own. */
function* bombard(self: TaskContext, scene: Scene): Script {
  for (let i = 0; i < 5; i++) {
    scene.tasks.start(self.entity, shell, { arg: scene });
    yield* self.sleep(0.45);
  }
}

function* shell(self: TaskContext, scene: Scene): Script {
  const { Body, Run } = scene;
  const reach = 105;
  // It outlasts the sleep, so that it is still there to be measured from.
  const zone = warn(scene, self.entity, show(scene, DANGER_ZONE, Run.player, reach, tint, 1.15));
  Body.x[zone] += 90 * cos(Body.angle[Run.player]);
  Body.y[zone] += 90 * sin(Body.angle[Run.player]);
  yield* self.sleep(1.1);
  if (distance(scene, zone, Run.player) < reach) hurtPlayer(scene, 20);
  explode(scene, zone, reach, 10 * Run.wave, tint);
  cue(scene, "boom");
}

function* spray(self: TaskContext, scene: Scene): Script {
  const queen = self.entity;
  warn(scene, queen, show(scene, DANGER_ZONE, queen, 2 * radius, tint, 0.8));
  yield* self.sleep(0.8);
  for (let ring = 0; ring < 3; ring++) {
    for (let i = 0; i < 18; i++) spit(scene, queen, (TAU * (i + ring / 2)) / 18, 190);
    cue(scene, "zap");
    yield* self.sleep(0.55);
  }
}
