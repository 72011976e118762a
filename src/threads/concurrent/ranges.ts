import { refuse } from "../../world/arguments.js";

export function checkRange(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  refuse(what, `a whole number from ${String(least)} to ${String(most)}`, value);
}

export function checkTimeout(value: unknown): void {
  if (typeof value === "number" && value >= 0) return;
  refuse("timeout", "a number of milliseconds, 0 or more", value);
}
