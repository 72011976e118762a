import "../pixi/navigator.js";
import * as hookwork from "hookwork";
import * as overlay from "hookwork/overlay";
import * as pixi from "hookwork/pixi";
import * as react from "hookwork/react";
import * as threads from "hookwork/threads";
import { expect, test } from "vitest";
import { crawl, type Reached } from "./crawl.js";
import { readReport, typesIn, valuesIn } from "./reports.js";
import * as samples from "./samples.js";

const ENTRIES = { hookwork, threads, overlay, pixi, react };
const declared = Object.keys(ENTRIES).flatMap((name) => typesIn(readReport(name)));

/** What the language declares for an iterator, which may be its own result. */
const PROTOCOL = ["[Symbol.iterator]", "next", "return", "throw", "done", "value"];
const SHAPES = [...declared.map(({ members }) => members), new Set(PROTOCOL)];
const CLASSES = new Map(declared.filter(({ isClass }) => isClass).map((c) => [c.name, c.members]));

/** The names on an object that its class lacks or, if that is not exported, the nearest type. */
function undeclared({ value, names }: Reached): string[] {
  const own = CLASSES.get(value.constructor?.name);
  const lacking = (members: Set<string>) => names.filter((name) => !members.has(name));
  if (own !== undefined) return lacking(own);
  return [...SHAPES, new Set(samples.CHOSEN)].map(lacking).sort((a, b) => a.length - b.length)[0];
}

const leaks = (reached: Reached[]) =>
  reached.flatMap((item) => undeclared(item).map((name) => `${item.path}: ${name}`));

async function crawlSamples() {
  const roots = {
    exports: Object.values(ENTRIES).flatMap((entry) => Object.values(entry)),
    world: samples.worldSamples(),
    containers: samples.containerSamples(),
    tasksAndLoop: samples.taskAndLoopSamples(),
    state: samples.stateSamples(),
    threads: await samples.threadSamples(),
    overlay: samples.overlaySamples(),
    pixi: samples.pixiSamples(),
  };
  const entries = Object.entries(roots).flatMap(([group, values]) =>
    Object.entries(values).map(([name, value]) => [`${group}.${name}`, value]),
  );
  expect(entries.filter(([, value]) => value === undefined)).toEqual([]);
  // The contents of a description must be plain data, to be posted. Their type is `unknown`.
  return crawl(Object.fromEntries(entries), ["contents"]);
}

test.each(Object.entries(ENTRIES))("%s exports the values that its report has", (name, entry) => {
  expect(Object.keys(entry).sort()).toEqual(valuesIn(readReport(name)).sort());
});

test("no name that the reports lack can be reached from the exports", async () => {
  expect(leaks(await crawlSamples())).toEqual([]);
});

test("the samples include an instance of every class", async () => {
  const missing = new Set(CLASSES.keys());
  for (const { value } of await crawlSamples()) {
    for (let link = value; link !== null; link = Object.getPrototypeOf(link)) {
      missing.delete(link.constructor?.name);
    }
  }
  expect([...missing]).toEqual([]);
});

test("a field, a symbol, a method and a static that are not declared are all found", () => {
  class Base {
    static open() {}
    expire() {}
  }
  class Span extends Base {
    inner = { [Symbol("key")]: 1 };
    begin() {}
  }
  expect(leaks(crawl({ span: new Span() }))).toEqual([
    "span: inner",
    "span: expire",
    "span: static open",
    "span.inner: [key]",
  ]);
});
