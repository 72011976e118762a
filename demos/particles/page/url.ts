import { COUNT, readSettings, SEED, THREADS } from "../settings.js";

export interface UrlSettings {
  readonly count: number;
  readonly seed: number;
  readonly threads: number;
  /** A line for each value that was refused. */
  readonly notice: string;
}

/** Reads `?count=`, `?seed=` and `?threads=`. A value that makes no sense gives way to the default. */
export function readUrl(search: string, defaultThreads = THREADS.fallback): UrlSettings {
  const threads = { ...THREADS, fallback: defaultThreads };
  return readSettings(search, { count: COUNT, seed: SEED, threads });
}

/** Puts a setting in the address, so that a reload keeps it. */
export function writeUrl(name: "count" | "threads", value: number): void {
  const url = new URL(location.href);
  url.searchParams.set(name, String(value));
  history.replaceState(null, "", url);
}
