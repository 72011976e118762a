import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { atan2, cos, exp, hypot, sin } from "hookwork";
import { expect, test } from "vitest";
import * as constants from "../../src/math/constants.js";
import { digest, PINNED } from "./digest.js";
import { arctangent, exact, HALF_PI, LN2, nearest, ONE } from "./reference.js";

const UNUSUAL = [0, -0, Infinity, -Infinity, NaN];

test("zeros, infinities and NaN give what the language lays down for Math", () => {
  for (const x of UNUSUAL) {
    expect([sin(x), cos(x), exp(x)]).toEqual([Math.sin(x), Math.cos(x), Math.exp(x)]);
    for (const y of [...UNUSUAL, 3, -3, Number.MIN_VALUE, -Number.MAX_VALUE]) {
      expect([atan2(y, x), atan2(x, y)]).toEqual([Math.atan2(y, x), Math.atan2(x, y)]);
      expect([hypot(x, y), hypot(y, x), hypot(0, y, x)]).toEqual(Array(3).fill(Math.hypot(x, y)));
    }
  }
});

test("the familiar values are exact", () => {
  expect([sin(Math.PI / 2), cos(Math.PI), exp(1)]).toEqual([1, -1, Math.E]);
  expect([atan2(1, 1), atan2(-2, -2)]).toEqual([Math.PI / 4, (-3 * Math.PI) / 4]);
  expect([exp(1000), exp(-1000), sin(-5e-324)]).toEqual([Infinity, 0, -5e-324]);
  for (const unit of [1, 2 ** 1020, Number.MIN_VALUE]) {
    expect(hypot(3 * unit, -4 * unit)).toBe(5 * unit);
    expect(hypot(2 * unit, 3 * unit, 6 * unit)).toBe(7 * unit);
  }
});

test("the results have the pinned hash", () => {
  expect(digest({ sin, cos, atan2, exp, hypot })).toBe(PINNED);
});

test("the source uses no operation that an engine may approximate", () => {
  const folder = join(import.meta.dirname, "../../src/math");
  for (const file of readdirSync(folder)) {
    const code = readFileSync(join(folder, file), "utf8").replaceAll("/**", "");
    expect(code).not.toMatch(/\*\*|Math\.(?!(abs|floor|max|sqrt)\()/);
  }
});

test("each constant is what its series gives", () => {
  const cut = (value: bigint, places: bigint) => value - (value % (ONE >> places));
  const pair = (value: bigint) => [nearest(value), nearest(value - exact(nearest(value)))];
  const digit = (place: number) => ((ONE << BigInt(24 * place)) / HALF_PI) & 0xffffffn;
  expect({ ...constants }).toEqual({
    HALF_PI: pair(HALF_PI)[0],
    HALF_PI_TAIL: pair(HALF_PI)[1],
    HALF_PI_1: nearest(cut(HALF_PI, 32n)),
    HALF_PI_2: nearest(cut(HALF_PI, 65n) - cut(HALF_PI, 32n)),
    HALF_PI_3: nearest(HALF_PI - cut(HALF_PI, 65n)),
    LN2_1: nearest(cut(LN2, 40n)),
    LN2_2: nearest(LN2 - cut(LN2, 40n)),
    TWO_OVER_PI: Array.from({ length: 49 }, (_, i) => Number(digit(i + 1))),
    ARCTANGENTS: Array.from({ length: 17 }, (_, k) =>
      pair(arctangent(BigInt(k), 16n, 200n)),
    ).flat(),
  });
});
