import fc from "fast-check";
import { checksum, restore, snapshot, World } from "hookwork";
import { expect, test } from "vitest";
import { LoadContext } from "../../src/serialize/model/codec.js";
import type { Image } from "../../src/serialize/model/image.js";
import type { Sheets } from "../../src/serialize/model/sheet.js";
import { imageOf, loadImage } from "../../src/serialize/world-image.js";
import { coreOf } from "../../src/world/world.js";
import { expectError } from "../support/errors.js";
import { die, forAll, PATIENT, upTo, weighted } from "../support/property.js";
import { expectSame, transfer } from "./replicas.js";

export type Move = [name: string, a: number, b: number, c: number];

/** Something defined in a world, with a way to change it and to see all that a user can. */
export interface Game {
  play(move: Move): void;
  look(): unknown;
}

/** The tests that a game goes on after a restore or a load just as it did the first time. */
export function testContinuation(
  weights: Record<string, number>,
  runs: number,
  define: (world: World) => Game,
) {
  const moves = upTo(90, fc.tuple(weighted(weights), die, die, die));
  const samples = fc.tuple(moves, moves, moves);
  const start = (capacity: number, past: Move[]) => {
    const world = new World({ capacity, seed: capacity });
    const game = define(world);
    const run = (list: Move[]) => list.forEach((move) => game.play(move));
    const trace = (list: Move[]) => {
      const before = game.look();
      run(list);
      world.check();
      return JSON.stringify([before, game.look()]);
    };
    run(past);
    return { world, run, trace };
  };

  test("continues after a restore as it did the first time", PATIENT, () => {
    forAll(samples, runs, ([past, future, detour]) => {
      const { world, run, trace } = start(300, past);
      const [saved, sum] = [snapshot(world), checksum(world)];
      const expected = trace(future);
      run(detour);
      const [later, laterSum, laterLook] = [snapshot(world), checksum(world), trace([])];
      restore(world, saved);
      world.check();
      expect(checksum(world)).toBe(sum);
      expect(trace(future)).toBe(expected);
      restore(world, saved);
      restore(world, later);
      expect([checksum(world), trace([])]).toEqual([laterSum, laterLook]);
    });
  });

  test("continues after a load into a larger, used world as the original does", PATIENT, () => {
    forAll(samples, runs, ([past, future, other]) => {
      const [original, copy] = [start(300, past), start(700, other)];
      copy.trace([]);
      transfer(original.world, copy.world);
      expectSame(original.world, copy.world);
      expect(copy.trace(future)).toBe(original.trace(future));
      expectSame(original.world, copy.world);
    });
  });

  test("continues after a load that fails as if there had been none", PATIENT, () => {
    forAll(samples, runs / 2, ([past, future, other]) => {
      const [twin, victim, source] = [start(300, past), start(300, past), start(300, other)];
      // Systems are adopted last.
      source.world.system("faulty", () => {}).enabled = false;
      victim.world.system("faulty", () => {});
      const spoil = (sheets: Sheets) => sheets.get("turn")?.columns.clear();
      expectError(() => loadEdited(source.world, victim.world, "faulty", spoil), "CORRUPT_SAVE");
      expectSame(twin.world, victim.world);
      expect(victim.trace(future)).toBe(twin.trace(future));
    });
  });
}

export function sheetsNamed(image: Image, name: string): Sheets {
  return image.sections.find((section) => section.name === name)!.sheets;
}

/** The roles of the sheets that a save has for one definition. */
export const rolesOf = (world: World, name: string) => [
  ...sheetsNamed(imageOf(coreOf(world), "save"), name).keys(),
];

/** As `transfer`, with an edit to the sheets of one definition. */
export function loadEdited(
  from: World,
  to: World,
  name: string,
  edit: (sheets: Sheets) => unknown,
) {
  const image = imageOf(coreOf(from), "save");
  edit(sheetsNamed(image, name));
  loadImage(image, new LoadContext(coreOf(to), false));
}

/** What a walk visits. */
export function visited(walk: (visit: (...items: number[]) => void) => void): number[] {
  const items: number[] = [];
  walk((a, b) => void (b === undefined ? items.push(a) : items.push(a, b)));
  return items;
}
