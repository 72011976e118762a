import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readTutorial } from "../support/tutorial.js";
import { typeErrors } from "../support/type-errors.js";
import { read, ROOT } from "./manual.js";

const { text, files, steps } = readTutorial(ROOT);

test("the tutorial ends with the starter", () => {
  const names = ["package.json", "tsconfig.json", "index.html", "src/main.ts"];
  const starter = Object.fromEntries(names.map((name) => [name, read(`starter/${name}`)]));
  expect({ ...files, "src/main.ts": steps.at(-1) }).toEqual(starter);
});

test("the starter is under 100 lines", () => {
  expect(read("starter/src/main.ts").trimEnd().split("\n").length).toBeLessThan(100);
});

test("the tutorial names the tarball of this version", () => {
  expect(text).toContain(`hookwork-${JSON.parse(read("package.json")).version}.tgz`);
});

test("each step of the tutorial compiles, with the starter's options", () => {
  mkdirSync(join(ROOT, "build"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, "build/tutorial-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const sources = steps.map((_, i) => join(folder, `step-${i + 1}.ts`));
  sources.forEach((source, i) => writeFileSync(source, steps[i]));
  const { compilerOptions } = JSON.parse(files["tsconfig.json"]);
  expect(typeErrors(sources, compilerOptions)).toEqual([]);
});
