/** A whole number that a page reads from its URL, or the command line from a flag. */
export interface Setting {
  readonly least: number;
  readonly most: number;
  readonly fallback: number;
}

export const SEED: Setting = { least: 0, most: 2 ** 32 - 1, fallback: 1 };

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

/**
 * Reads each setting from a URL's query. A value that makes no sense gives way to the default, and
 * gets a line in `notice`.
 */
export function readSettings<Name extends string>(
  search: string,
  settings: Record<Name, Setting>,
): Record<Name, number> & { readonly notice: string } {
  const parameters = new URLSearchParams(search);
  const values = {} as Record<Name, number>;
  const refusals: string[] = [];
  for (const name in settings) {
    const setting: Setting = settings[name];
    const text = parameters.get(name);
    const value = text === null ? setting.fallback : parseSetting(text, setting);
    values[name] = value ?? setting.fallback;
    if (text === null || value !== undefined) continue;
    refusals.push(`${describeRefusal(name, text, setting)} Using ${formatNumber(values[name])}.`);
  }
  return { ...values, notice: refusals.join("\n") };
}
