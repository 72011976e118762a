/**
 * Brings many entities into a list. Each call writes a plan on the world's stack, checks all of it,
 * and then carries it out. A plan lists the entities that come, in order. A complement in it names
 * a member that stays, before which those just ahead of it go.
 */
import type { Ordering } from "../../algorithms/sort.js";
import { checkFunction } from "../../base/arguments.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import { fail, type DeferredError } from "../../base/errors.js";
import type { Comparator } from "../ordered/key-order.js";
import { orderOf } from "./comparisons.js";
import { pushGiven, pushMembers, pushRange } from "./ranges.js";
import { moveRange } from "./reorder.js";
import type { Route } from "./splicer.js";
import { BACK, type ListLinkage } from "./sequence-structure.js";

const ASCENDING: Ordering = { isBefore: (a, b) => a < b };

/** Moves the members of `source` from `first` up to `end`, and counts them. */
export function splice(
  route: Route,
  source: ListLinkage,
  at: Entity,
  first: Entity,
  end: Entity,
): number {
  const { target } = route;
  const { stack } = target.core;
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
    if (at !== end) moveRange(target, first, end, at);
    return count;
  }
  const base = stack.top;
  try {
    pushRange(source, first, end);
    stack.push(~at);
    return complete(route, base);
  } finally {
    stack.top = base;
  }
}

export function merge(route: Route, source: ListLinkage, compare: Comparator<Entity>): void {
  const { target } = route;
  const { stack } = target.core;
  checkFunction("A comparator", compare);
  if (source === target) return;
  const base = stack.top;
  try {
    let comer = source.structure.first();
    for (let e = target.structure.first(); e !== NONE; e = target.structure.next(e)) {
      if (source.membership.has(e)) continue;
      while (comer !== NONE && orderOf(target, compare, comer, e) < 0) {
        stack.push(comer);
        comer = source.structure.next(comer);
      }
      stack.push(~e);
    }
    pushRange(source, comer, NONE);
    complete(route, base);
  } finally {
    stack.top = base;
  }
}

/** `there` and `back` join the same two lists, in opposite directions. */
export function swap(there: Route, back: Route): void {
  if (there.target === back.target) return;
  const { stack, mutator } = there.target.core;
  const base = stack.top;
  const change = mutator.begin();
  try {
    pushMembers(back.target);
    const middle = stack.top;
    pushMembers(there.target);
    checkPlan(there, base, middle, true);
    checkPlan(back, middle, stack.top, true);
    runPlan(there, base, middle, true, change.errors);
    runPlan(back, middle, stack.top, true, change.errors);
  } finally {
    stack.top = base;
    mutator.end(change);
  }
}

export function insertRange(route: Route, at: Entity, entities: Iterable<Entity>): void {
  const { target } = route;
  const { stack } = target.core;
  const base = stack.top;
  try {
    pushComers(target, entities);
    target.checkPlace(at);
    for (let i = base; i < stack.top; i++) target.isRelinking(stack.items[i]);
    stack.push(~at);
    complete(route, base);
  } finally {
    stack.top = base;
  }
}

export function assign(route: Route, entities: Iterable<Entity>, dispose: EntityCallback): void {
  const { target } = route;
  const { walks } = target;
  const { stack, mutator } = target.core;
  checkFunction("A disposer", dispose);
  const base = stack.top;
  const change = mutator.begin();
  try {
    pushComers(target, entities);
    const end = stack.top;
    checkPlan(route, base, end, false);
    // This walk skips all that the plan places, which leaves those that must go.
    const walk = walks.open(target.structure.first());
    runPlan(route, base, end, false, change.errors);
    for (let e = walks.advance(walk); e !== NONE; e = walks.advance(walk)) {
      try {
        target.eraseAndDispose(e, dispose);
      } catch (error) {
        change.errors.keep(error);
      }
    }
    walks.close(walk);
  } catch (error) {
    change.errors.keep(error);
  }
  stack.top = base;
  mutator.end(change);
}

/** Pushes the entities that the user gave. Safe mode refuses one that is given twice. */
function pushComers(list: ListLinkage, entities: Iterable<Entity>): void {
  const { core, label } = list;
  const { stack } = core;
  const base = stack.top;
  pushGiven(list, entities);
  const end = stack.top;
  // A generator may have destroyed what it had yielded.
  for (let i = base; i < end; i++) core.entities.checkAlive(stack.items[i], label);
  if (!list.membership.blocksDestroy) return;
  for (let i = base; i < end; i++) stack.push(stack.items[i]);
  stack.sort(end, ASCENDING);
  for (let i = end + 1; i < stack.top; i++) {
    if (stack.items[i] !== stack.items[i - 1]) continue;
    fail(
      "ALREADY_LINKED",
      `Entity ${stack.items[i]} is given to ${label} twice, and safe mode forbids linking it ` +
        `twice. Give it once.`,
    );
  }
  stack.top = end;
}

/** Checks and runs the plan from `base` up. Returns how many entities it placed. */
function complete(route: Route, base: number): number {
  const { stack, mutator } = route.target.core;
  checkPlan(route, base, stack.top, false);
  const change = mutator.begin();
  const count = runPlan(route, base, stack.top, false, change.errors);
  mutator.end(change);
  return count;
}

function checkPlan(route: Route, start: number, end: number, keepsShared: boolean): void {
  const { stack } = route.target.core;
  for (let i = start; i < end; i++)
    if (stack.items[i] > 0) route.check(stack.items[i], keepsShared);
}

/** Runs a whole plan, and leaves what is thrown in `errors`. Returns how many it placed. */
function runPlan(
  route: Route,
  start: number,
  end: number,
  keepsShared: boolean,
  errors: DeferredError,
): number {
  const { core, membership, structure } = route.target;
  const { stack } = core;
  let count = 0;
  for (let i = start, stay = start; i < end; i++) {
    const { items } = stack;
    const entity = items[i];
    if (entity < 0) continue;
    // The next member that stays, and that no observer has erased.
    while (stay < end && (stay < i || items[stay] > 0 || !membership.has(~items[stay]))) stay++;
    // One that comes cannot also mark the place for those that follow it.
    if (stay < end && ~items[stay] === entity) items[stay] = ~structure.next(entity);
    try {
      if (route.transferState(entity, stay < end ? ~items[stay] : BACK, keepsShared)) count++;
    } catch (error) {
      errors.keep(error);
    }
  }
  return count;
}
