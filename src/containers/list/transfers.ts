/**
 * The calls that bring many entities into a list: `splice`, `merge`, `swap`, `insertRange` and
 * `assign`.
 *
 * Each writes a plan on the world's stack, checks all of it, and only then runs it, so that a
 * refusal changes nothing. A plan lists the incoming entities in order. Among them are anchors,
 * stored as bitwise complements: these are members of the list that stay where they are. Each
 * incoming entity goes before the next anchor in the plan, or to the back if there is none.
 *
 *     plan [7, 8, ~2, 9] on the list 1 2 3 gives 1 7 8 2 3 9
 *
 * Call the exported functions through `stack.scoped`, which passes `base`: where the plan starts.
 */
import { ASCENDING } from "../../algorithms/sort.js";
import { checkFunction, isObject, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import type { Comparator } from "../keys/lookup-structure.js";
import { orderOf } from "./comparisons.js";
import { moveRange, pushMembers, pushRange } from "./reorder.js";
import { BACK, type ListInternals } from "./sequence-structure.js";
import type { Splicer } from "./splicer.js";

/** Moves the members of `source` from `first` up to `end` to before `at`, and counts them. */
export function splice(
  base: number,
  splicer: Splicer,
  source: ListInternals,
  at: Entity,
  first: Entity,
  end: Entity,
): number {
  const { target } = splicer;
  let count = 0;
  for (let e = first; e !== end; e = source.structure.next(e), count++) {
    if (e !== at) continue;
    fail(
      "INVALID_ARGUMENT",
      `${target.label}: cannot splice a range before entity ${at}, which is inside it. ` +
        `Choose a place outside the range.`,
    );
  }
  if (source === target) {
    if (at !== end) moveRange(base, target, first, end, at);
    return count;
  }
  pushRange(source, first, end);
  target.core.stack.push(~at);
  return checkAndRun(splicer, base);
}

export function merge(
  base: number,
  splicer: Splicer,
  source: ListInternals,
  compare: Comparator<Entity>,
): void {
  const { target } = splicer;
  const { stack } = target.core;
  checkFunction("A comparator", compare);
  if (source === target) return;
  let incoming = source.structure.first();
  for (let e = target.structure.first(); e !== NONE; e = target.structure.next(e)) {
    // An entity that is in both lists moves with the source's members, so it cannot be an anchor.
    if (source.membership.has(e)) continue;
    while (incoming !== NONE && orderOf(target, compare, incoming, e) < 0) {
      stack.push(incoming);
      incoming = source.structure.next(incoming);
    }
    stack.push(~e);
  }
  pushRange(source, incoming, NONE);
  checkAndRun(splicer, base);
}

/** `there` and `back` join the same two lists, in opposite directions. */
export function swap(base: number, there: Splicer, back: Splicer): void {
  if (there.target !== back.target) there.target.core.mutator.transact(runSwap, base, there, back);
}

/** Writes a plan for each direction, and checks both before it runs either. */
function runSwap(transaction: Transaction, base: number, there: Splicer, back: Splicer): void {
  const { stack } = there.target.core;
  pushMembers(back.target);
  const middle = stack.top;
  pushMembers(there.target);
  checkPlan(there, base, middle, true);
  checkPlan(back, middle, stack.top, true);
  runPlan(transaction, there, base, middle, true);
  runPlan(transaction, back, middle, stack.top, true);
}

export function insertRange(
  base: number,
  splicer: Splicer,
  at: Entity,
  entities: Iterable<Entity>,
): void {
  const { target } = splicer;
  const { stack } = target.core;
  pushGiven(base, target, entities);
  target.checkPlace(at);
  // This is called only for its checks: safe mode refuses an entity that is a member already.
  for (let i = base; i < stack.top; i++) target.isRelinking(stack.items[i]);
  stack.push(~at);
  checkAndRun(splicer, base);
}

export function assign(
  base: number,
  splicer: Splicer,
  entities: Iterable<Entity>,
  dispose: EntityCallback,
): void {
  checkFunction("A disposer", dispose);
  splicer.target.core.mutator.transact(runAssign, base, splicer, entities, dispose);
}

/** Places the new members, and then erases and disposes of the others. */
function runAssign(
  transaction: Transaction,
  base: number,
  splicer: Splicer,
  entities: Iterable<Entity>,
  dispose: EntityCallback,
): void {
  const { target } = splicer;
  const { walks } = target;
  try {
    pushGiven(base, target, entities);
    const end = target.core.stack.top;
    checkPlan(splicer, base, end, false);
    // A walk that opens now skips every entity that the plan places, which leaves those that must
    // go.
    const walk = walks.open(target.structure.first());
    runPlan(transaction, splicer, base, end, false);
    for (let e = walks.advance(walk); e !== NONE; e = walks.advance(walk)) {
      try {
        target.eraseAndDispose(e, dispose);
      } catch (error) {
        transaction.errors.keep(error);
      }
    }
    walks.close(walk);
  } catch (error) {
    transaction.errors.keep(error);
  }
}

/** Pushes the entities that the user gave, which must be alive and, in safe mode, all different. */
function pushGiven(base: number, list: ListInternals, entities: Iterable<Entity>): void {
  const { core, label } = list;
  const { stack } = core;
  if (Array.isArray(entities)) {
    // An iterator would allocate. The sequence-allocation benchmark guards this.
    for (let i = 0; i < entities.length; i++) pushLiving(list, entities[i] as Entity);
  } else if (isObject(entities) && Symbol.iterator in entities) {
    for (const e of entities) pushLiving(list, e);
  } else refuse(`The entities for ${label}`, "an array or another iterable", entities);
  // A generator may have destroyed an entity after yielding it.
  for (let i = base; i < stack.top; i++) core.entities.checkAlive(stack.items[i], label);
  if (list.membership.blocksDestroy) stack.scoped(checkDistinct, list, base);
}

function pushLiving({ core, label }: ListInternals, entity: Entity): void {
  core.entities.checkAlive(entity, label);
  core.stack.push(entity);
}

/**
 * Throws if an entity is on the stack twice from `start` up to `end`. It sorts a copy above them.
 */
function checkDistinct(end: number, { core, label }: ListInternals, start: number): void {
  const { stack } = core;
  for (let i = start; i < end; i++) stack.push(stack.items[i]);
  stack.sort(end, ASCENDING);
  for (let i = end + 1; i < stack.top; i++) {
    if (stack.items[i] !== stack.items[i - 1]) continue;
    fail(
      "ALREADY_LINKED",
      `Entity ${stack.items[i]} is given to ${label} twice, and safe mode forbids linking it ` +
        `twice. Give it once.`,
    );
  }
}

/** Checks and runs the plan from `base` up. Returns how many entities it placed. */
function checkAndRun(splicer: Splicer, base: number): number {
  const { stack, mutator } = splicer.target.core;
  checkPlan(splicer, base, stack.top, false);
  return mutator.transact(runPlan, splicer, base, stack.top, false);
}

function checkPlan(splicer: Splicer, start: number, end: number, keepsShared: boolean): void {
  const { stack } = splicer.target.core;
  for (let i = start; i < end; i++) {
    if (stack.items[i] > 0) splicer.check(stack.items[i], keepsShared);
  }
}

/** Runs a whole plan, and keeps what is thrown in the transaction. Returns how many it placed. */
function runPlan(
  { errors }: Transaction,
  splicer: Splicer,
  start: number,
  end: number,
  keepsShared: boolean,
): number {
  const { core, membership, structure } = splicer.target;
  let count = 0;
  for (let i = start, anchor = start; i < end; i++) {
    const { items } = core.stack;
    const entity = items[i];
    if (entity < 0) continue;
    // Find the index of the next anchor that no observer has erased.
    while (anchor < end && (anchor < i || items[anchor] > 0 || !membership.has(~items[anchor]))) {
      anchor++;
    }
    // If the anchor is itself about to move, its successor takes over.
    if (anchor < end && ~items[anchor] === entity) items[anchor] = ~structure.next(entity);
    try {
      if (splicer.transfer(entity, anchor < end ? ~items[anchor] : BACK, keepsShared)) count++;
    } catch (error) {
      errors.keep(error);
    }
  }
  return count;
}
