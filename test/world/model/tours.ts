import { deepStrictEqual, ok } from "node:assert";
import { STOP } from "hookwork";
import { sortedBy } from "../../support/collections.js";
import { attempt, BOOM, boom } from "../../support/errors.js";
import { pick } from "../../support/property.js";
import { loopOver } from "../../support/walk-suite.js";
import { namesOf } from "./blueprint.js";
import type { Duel } from "./duel.js";

const WALKABLE = namesOf("list", "grid", "treap", "query");
/** Erasing from these has no consequence that could be refused. */
const ERASABLE = ["awake", "timers", "pinned", "grid", "busy"];

/**
 * The kinds of walk. Each names its set, chooses the stays that are due, and runs the real walk.
 * The order of a search is free, and the dispose family erases each member before its call.
 */
export const TOURS = {
  each: (roll) => ({ name: pick(WALKABLE, roll), run: (set, visit) => set.each(visit) }),
  loop: (roll) => ({ name: pick(WALKABLE, roll), run: loopOver }),
  children: (roll, target) => ({
    name: pick(namesOf("relation"), roll),
    isDue: (stay) => stay.target === target,
    run: (set, visit) => set.each(target, visit),
  }),
  search: (roll) => ({
    name: pick(namesOf("grid"), roll),
    isDue: (_, { x, y }) => (x - 1) ** 2 + y ** 2 <= (roll % 5) ** 2,
    isOrderFree: true,
    run: (set, visit) => set.eachInRadius(1, 0, roll % 5, visit),
  }),
  clearAndDispose: (roll) => ({
    name: pick(ERASABLE, roll),
    erases: true,
    run: (set, visit) => set.clearAndDispose(visit),
  }),
};

/**
 * Runs a walk, and `act(entity, i)` at each visit. The walk must visit just those stays that were
 * due at its start and have lasted. It ends as `ending` says at visit number `length`.
 */
export function runTour(duel: Duel, tour, { ending, length }, act) {
  const { model, ledger } = duel;
  const { name, isDue = () => true, isOrderFree, erases } = tour;
  let due = model.inOrder(name).filter((stay) => isDue(stay, model.fields.get(stay.entity)));
  const remaining = () => due.filter((stay) => model.inOrder(name).includes(stay));
  let visits = 0;
  let wasEnded = false;

  function visit(e: number) {
    ok(!wasEnded, `the walk over ${name} went on after its end`);
    const [next, ...rest] = sortedBy(remaining(), (stay) =>
      isOrderFree && stay.entity === e ? 0 : 1,
    );
    deepStrictEqual({ [name]: e }, { [name]: next?.entity });
    due = rest;
    if (erases) model.call("erase", [name, e]);
    act(e, visits);
    wasEnded = visits++ === length && (ending === "throw" || (ending === "stop" && !erases));
    if (!wasEnded) return undefined;
    return ending === "throw" ? boom() : STOP;
  }

  model.holding(() => {
    const { error } = attempt(() => tour.run(ledger.subject.sets[name], visit));
    if (error !== (wasEnded && ending === "throw" ? BOOM : undefined))
      throw error ?? new Error("No error");
  });
  if (!wasEnded) deepStrictEqual({ [name]: remaining() }, { [name]: [] });
}
