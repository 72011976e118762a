import {
  COUNT,
  describeRefusal,
  formatNumber,
  parseSetting,
  SEED,
  THREADS,
  type Setting,
} from "../settings.js";

export interface UrlSettings {
  readonly count: number;
  readonly seed: number;
  readonly threads: number;
  /** A line for each value that was refused. */
  readonly notice: string;
}

/** Reads `?count=`, `?seed=` and `?threads=`. A value that makes no sense gives way to the default. */
export function readUrl(search: string, defaultThreads = THREADS.fallback): UrlSettings {
  const parameters = new URLSearchParams(search);
  const refusals: string[] = [];

  function read(name: string, setting: Setting): number {
    const text = parameters.get(name);
    if (text === null) return setting.fallback;
    const value = parseSetting(text, setting);
    if (value !== undefined) return value;
    refusals.push(
      `${describeRefusal(name, text, setting)} Using ${formatNumber(setting.fallback)}.`,
    );
    return setting.fallback;
  }

  return {
    count: read("count", COUNT),
    seed: read("seed", SEED),
    threads: read("threads", { ...THREADS, fallback: defaultThreads }),
    notice: refusals.join("\n"),
  };
}

/** Puts a setting in the address, so that a reload keeps it. */
export function writeUrl(name: "count" | "threads", value: number): void {
  const url = new URL(location.href);
  url.searchParams.set(name, String(value));
  history.replaceState(null, "", url);
}
