import { STEPS_PER_SECOND } from "../simulation/scene.js";
import { ARSENAL } from "../simulation/weapons.js";

const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

export const formatCompact = (value: number): string => compact.format(Math.round(value));

export function formatTime(steps: number): string {
  const seconds = Math.floor(steps / STEPS_PER_SECOND);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** A weapon's own colour, or that of all perks. */
export const colourOf = (upgrade: number): string =>
  `#${(ARSENAL.at(upgrade)?.tint ?? 0xd9c8ff).toString(16).padStart(6, "0")}`;
