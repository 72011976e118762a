// Every module in bench/cases is a case. docs/benchmarks.md gives their form.
import { readdirSync } from "node:fs";
import { goalsOf, quantityOf } from "./goals.js";

const FOLDER = new URL("../cases/", import.meta.url);

export const caseNames = () =>
  readdirSync(FOLDER)
    .filter((file) => file.endsWith(".js"))
    .map((file) => file.slice(0, -".js".length))
    .sort();

export const loadCase = (name) => import(new URL(`${name}.js`, FOLDER));

/** What the runner needs to know of a case, as plain data. A report has one nameless contender. */
export async function describeCase(name) {
  const definition = await loadCase(name);
  const { title, unit, size, rounds, report, target, tolerance, isNodeOnly = false } = definition;
  const names = report ? [""] : Object.keys(definition.contenders);
  const quantity = quantityOf(definition);
  return {
    name,
    title,
    unit,
    size,
    quantity,
    goals: goalsOf(target, names, name),
    tolerance,
    contenders: names.map((name) => ({ name })),
    mostRounds: report ? 1 : (rounds ?? Infinity),
    isReport: Boolean(report),
    isNodeOnly: isNodeOnly || Boolean(report) || quantity === "bytes",
  };
}
