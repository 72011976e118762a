// Numbers as people read them.

const UNITS = {
  nanoseconds: [" ns", " µs", " ms", " s"],
  bytes: [" B", " kB", " MB", " GB"],
  times: ["x"],
};

/** Three significant digits. */
export const figure = (value) =>
  value.toLocaleString("en-US", { maximumSignificantDigits: 3, useGrouping: true });

/** `value` with its unit, which is the one that suits `scale`: figures in a column share one. */
export function amount(value, quantity, scale = value) {
  const units = UNITS[quantity];
  let step = 0;
  while (step < units.length - 1 && Math.abs(scale) >= 999.5 * 1000 ** step) step++;
  return figure(value / 1000 ** step) + units[step];
}
