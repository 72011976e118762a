/** How much a run of the tests does. `.ci/run` sets the mode "thorough", and `npm run fuzz` "fuzz". */
const { MODE, HOOKWORK_RUNS, HOOKWORK_SEED } = process.env;

export const IS_THOROUGH = MODE === "thorough";
export const SCALE = Number(HOOKWORK_RUNS ?? { thorough: 1, fuzz: 30 }[MODE] ?? 1 / 3);
export const SEED = Number(HOOKWORK_SEED ?? 1);
if (!(SCALE > 0) || !Number.isInteger(SEED)) {
  throw new Error("HOOKWORK_RUNS must be a factor above 0, and HOOKWORK_SEED a whole number.");
}

/** How many samples to take now, of which a thorough run takes `count`. */
export const scaled = (count: number) => Math.ceil(count * SCALE);

/** The cases to try now, of a list of slow ones whose first are the most telling. */
export const someOf = <Case>(cases: Case[]) => cases.slice(0, scaled(cases.length));
