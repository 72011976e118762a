import { expect, test } from "vitest";
import { drawChart } from "../../bench/runner/chart.js";
import { resultOf } from "./results.js";

const barsOf = (svg) =>
  [...svg.matchAll(/<g class="(\w+)"><text[^>]*>([^<]*)<.*? width="([\d.]+)"/g)].map(
    ([, kind, name, width]) => ({ kind, name, width: Number(width) }),
  );

test("bars go from the fastest down, as long as their speed, and ours stand out", () => {
  const bars = barsOf(
    drawChart([resultOf({ peer: [8], hookwork: [2, 2, 90], "plain loop": [1] })]),
  );
  expect(bars.map(({ kind, name }) => `${kind}: ${name}`)).toEqual([
    "yardstick: plain loop",
    "ours: hookwork",
    "peer: peer",
  ]);
  expect(bars[0].width / bars[1].width).toBeCloseTo(2, 1);
  expect(bars[0].width / bars[2].width).toBeCloseTo(8, 1);
});

test("every text from the results stays text", () => {
  const odd = '<b a="1">&\u0000';
  const fields = { title: odd, name: odd, unit: odd, machine: odd, version: odd };
  const svg = drawChart([resultOf({ [odd]: [1], other: [2] }, fields)]);
  expect(svg.split("&lt;b a=&quot;1&quot;&gt;&amp; ")).toHaveLength(7);
  expect(svg).not.toContain("<b ");
  expect(svg).not.toContain("\u0000");
});

test("what is no fair race is left out", () => {
  const svg = drawChart([
    resultOf({ a: [1], b: [2] }, { quantity: "bytes" }),
    resultOf({ a: [1], b: [2] }, { disagreement: "The answers differ" }),
    resultOf({ a: [1], skipped: [] }),
  ]);
  expect(barsOf(svg)).toEqual([]);
  expect(svg).toContain("None of these cases");
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
});
