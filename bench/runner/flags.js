// Reads the command line.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

export const USAGE = `Usage: npm run bench -- [case ...] [options]

A case is a name, or a word of several names, such as "list". With none, all run.

  --list           Name the cases, and run nothing.
  --library NAME   Only contenders with NAME in theirs. Repeat it, or separate with commas.
  --rounds N       Measure each contender N times (5, or fewer for one that is slow to set up).
  --chromium       Run in Chromium, found through CHROMIUM or the PATH.
  --smoke          Run each contender once, small. Check the answers, and time nothing.
  --json FILE      Where to write the results (build/bench/results.json).
  --svg FILE       Where to write the chart (build/bench/chart.svg).
  --merge          Add to the results that the JSON file holds, in place of replacing them.
  --from FILE      Run nothing: print and draw saved results. Repeat it to merge files.
  --help           Show this.`;

/** A mistake that the user can mend, which is shown without a stack. */
export class UsageError extends Error {}

const OUTPUT = fileURLToPath(new URL("../../build/bench/", import.meta.url));
/** Unless --rounds is given, a contender gets no further round once it has taken this long. */
const BUDGET_MS = 8000;
const SWITCHES = ["list", "chromium", "smoke", "merge", "help"];
const VALUES = ["library", "rounds", "json", "svg", "from"];
const OPTIONS = Object.fromEntries([
  ...SWITCHES.map((name) => [name, { type: "boolean" }]),
  ...VALUES.map((name) => [name, { type: "string", multiple: true }]),
]);
/** For each flag, those that would have no effect beside it. */
const CONFLICTS = {
  smoke: ["rounds", "json", "svg", "merge", "from"],
  from: ["rounds", "chromium", "merge", "list"],
};

function checkOption({ name, rawName, value, inlineValue }) {
  if (!Object.hasOwn(OPTIONS, name)) {
    throw new UsageError(`There is no option ${rawName}.\n\n${USAGE}`);
  }
  if (SWITCHES.includes(name)) {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
  } else if (!value || (!inlineValue && value.startsWith("--"))) {
    throw new UsageError(`${rawName} needs a value. See --help.`);
  }
}

/** The settings that `args` ask for. Paths are taken from `folder`. */
export function parseFlags(args, folder) {
  const config = { args, options: { ...OPTIONS, help: { type: "boolean", short: "h" } } };
  const { values, positionals, tokens } = parseArgs({ ...config, strict: false, tokens: true });
  tokens.filter(({ kind }) => kind === "option").forEach(checkOption);
  for (const [flag, others] of Object.entries(CONFLICTS)) {
    const other = flag in values && others.find((name) => name in values);
    if (other) throw new UsageError(`--${other} does not go with --${flag}. Leave one out.`);
  }
  const rounds = values.rounds?.at(-1) ?? "5";
  if (!/^[1-9]\d*$/.test(rounds)) {
    throw new UsageError(`--rounds needs a whole number from 1 up, not "${rounds}".`);
  }
  const paths = (name) => (values[name] ?? []).map((path) => resolve(folder, path));
  const from = paths("from");
  const json = paths("json").at(-1) ?? (from.length > 0 ? undefined : `${OUTPUT}results.json`);
  const svg = paths("svg").at(-1) ?? `${OUTPUT}chart.svg`;
  if ([json, ...from].includes(svg)) {
    throw new UsageError(
      `The chart would overwrite the results in ${svg}. Give --svg another file.`,
    );
  }
  return {
    ...Object.fromEntries(SWITCHES.map((name) => [name, name in values])),
    cases: positionals,
    libraries: (values.library ?? []).flatMap((list) => list.match(/[^,\s][^,]*/g) ?? []),
    rounds: Number(rounds),
    budget: "rounds" in values ? Infinity : BUDGET_MS,
    from,
    json,
    svg,
  };
}

const contains = (name, part) => name.toLowerCase().includes(part.trim().toLowerCase());
const hasWords = (name, words) => contains(`-${name}-`, `-${words}-`);

/** The names that `filters` pick, in their order. A whole name picks only itself. */
export function chooseCases(filters, names) {
  if (filters.length === 0) return names;
  const chosen = filters.flatMap((filter) => {
    const matches = names.includes(filter)
      ? [filter]
      : names.filter((name) => hasWords(name, filter));
    if (matches.length > 0) return matches;
    throw new UsageError(`No case matches "${filter}". There are: ${names.join(", ")}.`);
  });
  return [...new Set(chosen)];
}

/** The cases with only the contenders that `filters` pick, less those that are left with none. */
export function chooseContenders(filters, cases) {
  if (filters.length === 0) return cases;
  const names = new Set(cases.flatMap(({ contenders }) => contenders.map(({ name }) => name)));
  const known = [...names].filter(Boolean);
  const idle = filters.find((filter) => !known.some((name) => contains(name, filter)));
  if (idle !== undefined) {
    const choice = known.length > 0 ? `They have: ${known.join("; ")}.` : "Leave out --library.";
    throw new UsageError(`No contender of these cases matches "${idle}". ${choice}`);
  }
  const isChosen = ({ name }) => filters.some((filter) => contains(name, filter));
  return cases
    .map((one) => ({
      ...one,
      contenders: one.contenders.filter(isChosen),
      isPartial: !one.contenders.every(isChosen),
    }))
    .filter(({ contenders }) => contenders.length > 0);
}
