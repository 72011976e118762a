/** Positions are multiples of a half, so squares of distances are exact. */
import { ascending, range } from "../../support/collections.js";
import { CAPACITY } from "../game.js";
import { placeOf, REACH } from "../kernels.js";
import { entriesOf, numbersOf } from "../model/containers.js";
import { RULE, RULES } from "../model/rules.js";
import type { Operations } from "../repertoire.js";
import type { Soak } from "../soak.js";
import { same, sameNumbers } from "../verdicts.js";
import { walk } from "../walk.js";
import { routeOver } from "./containers.js";

const GRIDS = RULES.filter(({ family }) => family === "space");

const squareOf = (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2;
const isWithin = (reach: number, a, b) => squareOf(a, b) <= (reach + a.radius + b.radius) ** 2;
const pairOf = (a: number, b: number) => 1000 * Math.min(a, b) + Math.max(a, b);

/** The entries that a ray along the x axis hits, nearest first. */
function hitsOf(entries, from, thickness: number) {
  const distanceTo = (body) => {
    if (isWithin(thickness, from, body)) return 0;
    const depth = (thickness + body.radius) ** 2 - squareOf({ ...from, x: body.x }, body);
    return body.x > from.x ? body.x - from.x - Math.sqrt(depth) : NaN;
  };
  return entries
    .filter(({ key }) => Number.isFinite(distanceTo(key)))
    .sort((a, b) => distanceTo(a.key) - distanceTo(b.key));
}

export function spaceOperations(soak: Soak): Operations {
  const { game, model, dice, pick } = soak;
  const { containers } = game;
  const somePoint = () => ({ x: dice.below(25) - 12, y: dice.below(25) - 12, z: 0, radius: 0 });

  return {
    walkRadius: [
      150,
      () => {
        const [rule, centre, reach] = [pick.rule(GRIDS), somePoint(), dice.below(12)];
        const found = entriesOf(model, rule).filter(({ key }) => isWithin(reach, centre, key));
        const at = [centre.x, centre.y, centre.z].slice(0, rule === RULE.balls ? 3 : 2);
        walk(soak, { ...routeOver(soak, rule, found), isUnordered: true }, (visit) =>
          containers[rule.tag].eachInRadius(...at, reach, visit),
        );
      },
    ],
    walkBox: [
      50,
      () => {
        const [{ x, y }, size] = [somePoint(), dice.below(16)];
        const found = entriesOf(model, RULE.points).filter(
          ({ key }) => key.x >= x && key.x <= x + size && key.y >= y && key.y <= y + size,
        );
        walk(soak, { ...routeOver(soak, RULE.points, found), isUnordered: true }, (visit) =>
          containers.points.eachInBox(x, y, x + size, y + size, visit),
        );
      },
    ],
    nearest: [
      50,
      () => {
        const centre = somePoint();
        const sorted = entriesOf(model, RULE.points)
          .map(({ e, key }) => ({ e, square: squareOf(centre, key) }))
          .filter(({ square }) => Number.isFinite(square))
          .sort((a, b) => a.square - b.square);
        // Searched again and again, points are packed.
        for (let count = dice.below(6); count > 0; count--) {
          const found = containers.points.nearest(centre.x, centre.y, count);
          sameNumbers("The nearest", found, numbersOf(sorted.slice(0, count)));
        }
      },
    ],
    ray: [
      40,
      () => {
        const [rule, from, thickness] = [pick.rule(GRIDS), somePoint(), dice.below(3)];
        const found = hitsOf(entriesOf(model, rule), from, thickness);
        const ray = rule === RULE.balls ? [from.x, from.y, 0, 1, 0, 0] : [from.x, from.y, 1, 0];
        const grid = containers[rule.tag];
        same("The first hit", grid.raycast(...ray, { thickness }), found[0]?.e ?? 0);
        walk(soak, { ...routeOver(soak, rule, found), isUnordered: true }, (visit) =>
          grid.eachOnRay(...ray, { thickness }, visit),
        );
      },
    ],
    kernel: [
      4,
      () => {
        const { counts, hits, run } = soak.survey;
        const entries = entriesOf(model, RULE.points);
        run();
        for (const e of range(1, CAPACITY).filter((e) => model.at(e))) {
          const near = entries.filter(({ key }) => isWithin(REACH, placeOf(e), key));
          same("A kernel's count", counts[e], near.length);
          same("A kernel's hit", hits[e], hitsOf(entries, placeOf(e), 1)[0]?.e ?? 0);
        }
      },
    ],
    pairs: [
      20,
      () => {
        const [rule, reach] = [pick.rule(GRIDS), dice.below(4)];
        const [entries, actual, expected] = [entriesOf(model, rule), [], []];
        for (const a of entries) {
          for (const b of entries) {
            if (a.e < b.e && isWithin(reach, a.key, b.key)) expected.push(pairOf(a.e, b.e));
          }
        }
        containers[rule.tag].eachPair(reach, (a, b) => void actual.push(pairOf(a, b)));
        sameNumbers(`The pairs of ${rule.tag}`, ascending(actual), expected);
      },
    ],
  };
}
