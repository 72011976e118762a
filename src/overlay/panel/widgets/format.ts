/** Formats numbers and errors for the panel. */

/** The text for a figure that is not known. */
export const UNKNOWN = "–";

// This ignores the locale, so that a point is always a decimal point, as in the inspector's fields.
export const formatCount = (count: number): string =>
  String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");

/** Formats a mean count. A small one keeps one or two decimals. */
export const formatRate = (rate: number): string =>
  rate < 10 && !Number.isInteger(rate) ? rate.toFixed(rate < 0.1 ? 2 : 1) : formatCount(rate);

/** Formats milliseconds, without the unit. */
export function formatTime(time: number | undefined): string {
  if (time === undefined) return UNKNOWN;
  if (time > 0 && time < 0.0005) return "<0.001";
  return time.toFixed(time < 0.1 ? 3 : time < 10 ? 2 : time < 100 ? 1 : 0);
}

export function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB"];
  let unit = 0;
  for (; bytes >= 999.5 && unit < units.length - 1; unit++) bytes /= 1000;
  return `${bytes.toFixed(unit > 0 && bytes < 10 ? 1 : 0)} ${units[unit]}`;
}

/** A count and its noun, as in "1 step" or "3 steps". */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** Formats a time that is known to two digits at best, such as a clock's resolution. */
export const formatRough = (time: number): string => String(Number(time.toPrecision(2)));
