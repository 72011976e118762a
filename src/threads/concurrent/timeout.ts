import { refuse } from "../../base/arguments.js";

export function checkTimeout(value: unknown): void {
  if (typeof value === "number" && value >= 0) return;
  refuse("timeout", "a number of milliseconds, 0 or more", value);
}
