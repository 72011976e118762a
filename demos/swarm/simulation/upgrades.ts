import { NONE, type Entity, type System } from "hookwork";
import { schedule } from "./bodies.js";
import { explode } from "./combat.js";
import { cue } from "./effects.js";
import { forgeBlades } from "./orbits.js";
import type { Scene } from "./scene.js";
import { ARSENAL, BLADES } from "./weapons.js";

export const MAX_LEVEL = 6;

interface Upgrade {
  readonly name: string;
  readonly text: string;
  /** What a weapon's later levels add, beside damage. */
  readonly more?: string;
  readonly perk?: keyof Scene["Perks"];
}

/** The weapons come first, in the order of `ARSENAL`. */
export const UPGRADES: readonly Upgrade[] = [
  {
    name: "Blaster",
    text: "Fires at the nearest enemy.",
    more: "Two more bolts, which pierce further.",
  },
  {
    name: "Blades",
    text: "Three blades circle your ship.",
    more: "One more blade. From level 4, each has moons.",
  },
  { name: "Arc", text: "Lightning leaps through the crowd.", more: "One more fork." },
  {
    name: "Nova",
    text: "A shock wave throws the swarm back.",
    more: "A wider, harder shock wave.",
  },
  {
    name: "Lance",
    text: "A beam burns a road where you are heading.",
    more: "One more beam, and all are wider.",
  },
  {
    name: "Rockets",
    text: "Explosives, aimed at the big ones.",
    more: "One more rocket, and larger blasts.",
  },
  { name: "Power", text: "All weapons deal 25% more damage.", perk: "power" },
  { name: "Haste", text: "Weapons fire 18% more often.", perk: "haste" },
  { name: "Reach", text: "Blades, beams and blasts are 15% larger.", perk: "reach" },
  { name: "Boost", text: "Fly faster, and pull gems from further off.", perk: "boost" },
  { name: "Hull", text: "20 more health, and a repair of 40.", perk: "hull" },
];

export const experienceFor = (level: number): number => 10 + 15 * level;

function weaponOf({ ranking, Weapon }: Scene, kind: number): Entity {
  return [...ranking].find((e) => Weapon.kind[e] === kind) ?? NONE;
}

/** How often an upgrade has been taken. */
export function levelOf(scene: Scene, upgrade: number): number {
  const { perk } = UPGRADES[upgrade];
  return perk ? scene.Perks[perk] : scene.Weapon.level[weaponOf(scene, upgrade)];
}

export function grant(scene: Scene, upgrade: number): void {
  const { world, Weapon, Attack, Timer, Run, Perks } = scene;
  const { perk } = UPGRADES[upgrade];
  if (perk) {
    Perks[perk]++;
  } else {
    const weapon =
      weaponOf(scene, upgrade) || world.spawn([Weapon, { kind: upgrade }], Attack, Timer);
    Weapon.level[weapon]++;
    Attack.weapon[weapon] = weapon;
    schedule(scene, scene.cooldowns, weapon, 0.1);
  }
  if (perk === "hull") {
    Run.maxHealth += 20;
    Run.health = Math.min(Run.health + 40, Run.maxHealth);
  }
  if (levelOf(scene, BLADES) > 0) forgeBlades(scene, levelOf(scene, BLADES));
}

/** Up to three different upgrades. The first is a weapon, while any can still grow. */
export function drawOffer(scene: Scene): number[] {
  const open = [...UPGRADES.keys()].filter((upgrade) => levelOf(scene, upgrade) < MAX_LEVEL);
  const offer: number[] = [];
  let choices = open.filter((upgrade) => upgrade < ARSENAL.length).length || open.length;
  while (offer.length < 3 && open.length > 0) {
    offer.push(...open.splice(Math.floor(scene.world.random() * choices), 1));
    choices = open.length;
  }
  return offer;
}

export function levelSystem(scene: Scene): System {
  const { Run } = scene;
  return () => {
    if (Run.experience < experienceFor(Run.level)) return;
    Run.experience -= experienceFor(Run.level++);
    Run.offer = drawOffer(scene);
    if (Run.offer.length > 0) Run.phase = "choosing";
    cue(scene, "level");
    // Room to find one's bearings, once the game goes on.
    explode(scene, Run.player, 170, 1, 0x62ffa8);
    Run.safeUntil = scene.world.tick + 40;
  };
}
