import {
  COUNT,
  describeRefusal,
  formatNumber,
  parseSetting,
  SEED,
  type Setting,
} from "../settings.js";

export interface UrlSettings {
  readonly count: number;
  readonly seed: number;
  /** A line for each value that was refused. */
  readonly notice: string;
}

/** Reads `?count=` and `?seed=`. A value that makes no sense gives way to the default. */
export function readUrl(search: string): UrlSettings {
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

  return { count: read("count", COUNT), seed: read("seed", SEED), notice: refusals.join("\n") };
}
