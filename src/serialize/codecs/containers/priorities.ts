/**
 * The codec of a `Heap`, and the handling of priorities that a `Treap` shares with it. "priorities"
 * has the members whose copy of a priority is out of date. "turns" lists members of equal priority
 * in the order that they come out.
 */
import type { HeapStructure } from "../../../containers/heap/heap.js";
import type { Priorities, PriorityStructure } from "../../../containers/keys/priority-queue.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import type { Entity } from "../../../world/entities/entity.js";
import { columnOf, corrupt, entitiesIn, sheetOf, valuesIn, type Sheet } from "../../model/sheet.js";
import { withOrderOfEquals, type ContainerLoad, type StructureCodec } from "./structure-codec.js";

/** Adding 0 turns -0 into 0, which is the same priority. */
const priorityOf = ({ heapKeys }: Priorities, entity: Entity): number => heapKeys[2 * entity] + 0;

export function savePriorities(priorities: Priorities, members: Int32Array): Sheet {
  const stale = members.filter((e) => !isCurrent(priorities, e));
  const values = Array.from(stale, (e) => priorityOf(priorities, e));
  return sheetOf(stale, { priority: columnOf("f64", values) });
}

/**
 * Finds the priorities whose members would come out in another order than that of `members`. For
 * each, it lists them in the order that they do come out.
 */
export function listEqualPriorities(priorities: Priorities, members: Int32Array): Entity[][] {
  const latest = new Map<number, Entity>();
  const lists = new Map<number, Entity[]>();
  const byArrival = (a: Entity, b: Entity): number => priorities.turnOf(a) - priorities.turnOf(b);
  for (const e of members) {
    const priority = priorityOf(priorities, e);
    if (byArrival(latest.get(priority) ?? e, e) > 0 && !lists.has(priority))
      lists.set(priority, []);
    latest.set(priority, e);
  }
  if (lists.size > 0) for (const e of members) lists.get(priorityOf(priorities, e))?.push(e);
  return Array.from(lists.values(), (list) => list.sort(byArrival));
}

/**
 * Checks that the members may join, and stages the priority of each. Call it before linking them.
 */
export function stagePriorities(load: ContainerLoad, priorities: Priorities): void {
  const saved = savedPrioritiesIn(load.sheets.get("priorities"));
  for (const e of load.members) {
    load.checkHookIsFree(e);
    load.container.checkLinkable(e);
    const priority = saved.get(e);
    if (priority === undefined) priorities.stage(e);
    else priorities.staged[e] = priority;
  }
}

/** Puts linked members of equal priority in the order of "turns". */
export function loadTurns({ container, sheets }: ContainerLoad, queue: PriorityStructure): void {
  for (const e of entitiesIn(sheets.get("turns")))
    if (container.membership.has(e)) queue.requeue(e);
}

function savedPrioritiesIn(sheet: Sheet | undefined): Map<Entity, number> {
  if (sheet === undefined) return new Map();
  const values = valuesIn(sheet, "priority", "f64");
  if (values.includes(NaN)) corrupt("a priority is NaN");
  return new Map(Array.from(entitiesIn(sheet), (e, row) => [e, values[row]]));
}

function isCurrent(priorities: Priorities, entity: Entity): boolean {
  try {
    return priorities.source.read(entity) === priorityOf(priorities, entity);
  } catch {
    // The source has no priority to give now.
    return false;
  }
}

/** "members" has equal priorities in the order that they come out, so it needs no "turns". */
export const heapCodec: StructureCodec<HeapStructure> = {
  save({ structure: { priorities } }, members) {
    return {
      members: sheetOf(withOrderOfEquals(members, listEqualPriorities(priorities, members))),
      priorities: savePriorities(priorities, members),
    };
  },

  load(load) {
    const { container, members } = load;
    stagePriorities(load, container.structure.priorities);
    for (const e of members) linkPrepared(container, e);
    loadTurns(load, container.structure);
  },
};
