import { deepStrictEqual, ok } from "node:assert";
import fc from "fast-check";
import { HookworkError } from "hookwork";
import { test } from "vitest";
import { range } from "../../support/collections.js";
import { attempt, BOOM, boom } from "../../support/errors.js";
import { forAll, PATIENT, upTo } from "../../support/property.js";
import { spawnSome } from "../../support/worlds.js";
import { namesOf } from "./blueprint.js";
import { Ledger } from "./ledger.js";
import { argumentsOf, churn, layout, operation } from "./operations.js";

const walkable = fc.constantFrom(...namesOf("list", "grid", "treap", "query"));

/** A call, and what the callbacks that it sets off do in turn: more calls, and perhaps throw. */
function moveOf(operation, maxReactions: number) {
  const reaction = fc.record({
    operations: upTo(3, operation),
    throws: fc.nat(7).map((n) => n === 7),
  });
  return fc.record({
    operation,
    reactions: upTo(maxReactions, fc.option(reaction, { freq: 3 })),
    /** The set to walk, making the call at each visit. */
    walked: fc.oneof(
      { weight: 4, arbitrary: fc.constant(null) },
      { weight: 1, arbitrary: walkable },
    ),
  });
}

/** Makes a call that may be refused, favouring the entity that a callback is running for. */
function perform(ledger: Ledger, operation, focus?: number) {
  const { subject } = ledger;
  const { world } = subject;
  const living = range(1, world.capacity).filter((e) => world.isAlive(e));
  const likely = focus === undefined ? living : living.flatMap((e) => [focus, focus, e]);
  const args = argumentsOf(operation, likely, world.capacity);
  const { error } = attempt(() =>
    operation.method === "spawnMany"
      ? ledger.spawnMany(args, (e) => ledger.react(e))
      : subject[operation.method](...args),
  );
  const isExpected = error === undefined || error === BOOM || error instanceof HookworkError;
  const fault = isExpected ? attempt(() => world.check()).error : error;
  if (fault) ledger.faults.push(`${operation.method}(${JSON.stringify(args)}): ${fault}`);
}

/** The walk may visit only those that were members at its start and are so now, each once. */
function performInWalk(ledger: Ledger, operation, name: string) {
  const set = ledger.subject.sets[name];
  const due = new Set(set);
  let budget = 3;
  set.each((e) => {
    ok(due.delete(e) && set.has(e), `the walk over ${name} should not have visited ${e}`);
    if (budget-- > 0) perform(ledger, operation, e);
  });
}

function playAll([shape, moves]) {
  const ledger = new Ledger(shape);
  const { world } = ledger.subject;
  world.spawn();
  for (const { operation, reactions, walked } of moves) {
    const pending = [...reactions];
    ledger.react = (e) => {
      const { operations = [], throws = false } = pending.shift() ?? {};
      for (const inner of operations) perform(ledger, inner, e);
      if (throws) boom();
    };
    if (walked === null) perform(ledger, operation);
    else performInWalk(ledger, operation, walked);
    ledger.verify();
  }

  // No number has been lost, and no callback is owed or spent.
  ledger.react = () => {};
  world.clear();
  deepStrictEqual(spawnSome(world, world.capacity), range(1, world.capacity));
  ledger.verify();
}

test("callbacks that do anything at all still hear of each change once", PATIENT, () => {
  forAll(fc.tuple(layout, upTo(40, moveOf(operation, 8))), 200, playAll);
});

test("callbacks that fight over one entity still hear of each change once", PATIENT, () => {
  const crowded = layout.map((shape) => ({ ...shape, capacity: 2 }));
  forAll(fc.tuple(crowded, upTo(30, moveOf(churn, 20))), 200, playAll);
});
