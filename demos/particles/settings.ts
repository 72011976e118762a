/** The settings that the page reads from its URL, and the command line from its flags. */
export interface Setting {
  readonly least: number;
  readonly most: number;
  readonly fallback: number;
}

export const COUNT: Setting = { least: 1, most: 200_000, fallback: 20_000 };
export const SEED: Setting = { least: 0, most: 2 ** 32 - 1, fallback: 1 };
/** The calling thread is one of them. */
export const THREADS: Setting = { least: 1, most: 16, fallback: 1 };

export const formatNumber = (value: number): string => value.toLocaleString("en-US");

/** The value that `text` spells in decimal digits, or undefined if the setting cannot take it. */
export function parseSetting(text: string, { least, most }: Setting): number | undefined {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  return value >= least && value <= most ? value : undefined;
}

/** Says why `parseSetting` refused `text`. */
export function describeRefusal(name: string, text: string, { least, most }: Setting): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  const range = `from ${formatNumber(least)} to ${formatNumber(most)}`;
  return `${name} must be a whole number ${range}, not "${shown}".`;
}
