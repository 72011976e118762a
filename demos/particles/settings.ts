import type { Setting } from "../shared/settings.js";

export * from "../shared/settings.js";

export const COUNT: Setting = { least: 1, most: 200_000, fallback: 20_000 };
/** The calling thread is one of them. */
export const THREADS: Setting = { least: 1, most: 16, fallback: 1 };
