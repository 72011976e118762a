import fc from "fast-check";
import { test } from "vitest";
import { die, forAll, PATIENT, pick, upTo } from "../../support/property.js";
import { Duel } from "./duel.js";
import { argumentsOf, layout, operation } from "./operations.js";
import { runTour, TOURS } from "./tours.js";

const call = fc.record({ operation, isTrapped: fc.nat(5).map((n) => n === 5) });

/** A walk or a step, with more to do inside it. */
const around = (inner) =>
  fc.record({
    tour: fc.constantFrom("step", ...Object.keys(TOURS)),
    roll: die,
    ending: fc.constantFrom("finish", "stop", "throw"),
    length: fc.nat(6),
    inside: upTo(8, inner),
  });

const mostly = (common, rare) =>
  fc.oneof({ weight: 5, arbitrary: common }, { weight: 1, arbitrary: rare });

/** Plays one move on both sides. Its operations favour the entities in `focus`. */
function play(duel: Duel, move, focus: number[] = []) {
  const { model, ledger } = duel;
  const living = [...model.fields.keys()];
  if (move.operation) {
    const { method } = move.operation;
    const args = argumentsOf(move.operation, [...focus, ...living], model.capacity);
    return duel.call(method, args, move.isTrapped);
  }
  if (move.tour === "step") {
    if (duel.inStep) return;
    duel.inStep = () => move.inside.forEach((inner) => play(duel, inner));
    // A step closes every open iterator, so none is taken from inside a walk.
    if (focus.length === 0) model.holding(() => ledger.subject.world.step(1));
    duel.inStep = undefined;
  } else {
    const tour = TOURS[move.tour](move.roll, pick(living, move.roll) ?? 0);
    runTour(duel, tour, move, (e, i) => {
      const members = model.membersOf(tour.name);
      for (const inner of move.inside.slice(2 * i, 2 * i + 2)) play(duel, inner, [e, ...members]);
    });
  }
  duel.compare();
}

function playAll([shape, moves]) {
  const duel = new Duel(shape);
  duel.ledger.subject.world.system("play", () => duel.inStep());
  for (const move of moves) play(duel, move);
}

test(
  "any run of calls, some refused and some with observers that throw, follows the model",
  PATIENT,
  () => {
    forAll(fc.tuple(layout, upTo(80, call)), 100, playAll);
  },
);

test("calls from inside walks, searches, disposers and steps follow the model", PATIENT, () => {
  const move = mostly(call, around(mostly(call, around(call))));
  forAll(fc.tuple(layout, upTo(60, move)), 100, playAll);
});
