// Every module in bench/cases is a case. docs/benchmarks.md gives their form.
import { readdirSync } from "node:fs";

const FOLDER = new URL("../cases/", import.meta.url);

export const caseNames = () =>
  readdirSync(FOLDER)
    .filter((file) => file.endsWith(".js"))
    .map((file) => file.slice(0, -".js".length))
    .sort();

export const loadCase = (name) => import(new URL(`${name}.js`, FOLDER));
