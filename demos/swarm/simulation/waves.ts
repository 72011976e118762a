import { NONE, type TaskContext } from "hookwork";
import { BOMBER, BRUTE, DART, MITE, MOTH, SPITTER, summon } from "./bestiary.js";
import { summonQueen } from "./boss.js";
import { HORIZON, TAU, type Scene, type Script } from "./scene.js";

const WAVE_SECONDS = 25;
/** Well within the world's capacity, which gems, shots and sparks share. */
const MOST_ENEMIES = 18_000;
const BEAT_SECONDS = 0.25;
const BEATS = WAVE_SECONDS / BEAT_SECONDS;

/** Each wave keeps the swarm at `size`. The last one repeats, with ever tougher enemies. */
const WAVES = [
  { size: 300, title: "Here they come" },
  { size: 520, title: "Moths circle in" },
  { size: 800, title: "Shoot the bombers in a crowd" },
  { size: 1100, title: "Spitters" },
  { size: 1900, title: "Brutes" },
  { size: 3200, title: "The tide rises" },
  { size: 5000, title: "Five thousand" },
  { size: 7000, title: "No end to them" },
  { size: 10_500, title: "Ten thousand" },
  { size: 12_000, title: "The sky is full" },
  { size: 14_000, title: "Hold on" },
];

/** From which wave each of the larger kinds comes, and how many a second in that wave. */
const ELITES = [
  { kind: DART, from: 1, rate: 0.6 },
  { kind: BOMBER, from: 3, rate: 1.1 },
  { kind: SPITTER, from: 4, rate: 0.4 },
  { kind: BRUTE, from: 5, rate: 0.5 },
];

const planOf = (wave: number): (typeof WAVES)[number] => WAVES[Math.min(wave, WAVES.length) - 1];
const hasQueen = (wave: number): boolean => wave % 4 === 0;

export const titleOf = (wave: number): string =>
  hasQueen(wave) ? "The Queen is coming" : planOf(wave).title;

/** The whole course of a run, as one script. */
export function* direct(self: TaskContext, scene: Scene): Script {
  const { Run } = scene;
  for (; ; Run.wave++) {
    if (hasQueen(Run.wave) && Run.boss === NONE) summonQueen(scene);
    encircle(scene, Math.min(planOf(Run.wave).size / 4, MOST_ENEMIES - scene.grid.size));
    for (let beat = 0; beat < BEATS; beat++) {
      reinforce(scene);
      yield* self.sleep(BEAT_SECONDS);
    }
  }
}

/** A wave opens with a ring that closes in. It has gaps, for a player who looks for them. */
function encircle(scene: Scene, count: number): void {
  const { world, Run } = scene;
  const nearest = Run.steps < 2 ? -450 : 0; // the first is in sight, so that a run starts at once
  const turn = TAU * world.random();
  for (let i = 0; i < count; i++) {
    const angle = turn + (TAU / 3) * ((i % 3) + 0.85 * world.random());
    summon(scene, MITE, angle, nearest + (count / 30) * world.random());
  }
}

/** Makes up for losses with a few packs, each from one side. */
function reinforce(scene: Scene): void {
  const { world, grid, Run } = scene;
  const { size } = planOf(Run.wave);
  const count = Math.ceil(size / 60);
  const width = 16 * Math.sqrt(count);
  for (let pack = 0; pack < 3 && grid.size < size; pack++) {
    const kind = Run.wave > 1 && world.random() < 0.2 ? MOTH : MITE;
    const angle = TAU * world.random();
    for (let i = 0; i < count; i++) {
      summon(scene, kind, angle + (width / HORIZON) * world.random(), width * world.random());
    }
  }
  for (const { kind, from, rate } of ELITES) {
    const chance = rate * BEAT_SECONDS * (1 + 0.12 * (Run.wave - from));
    if (Run.wave >= from && world.random() < chance) summon(scene, kind, TAU * world.random());
  }
}
