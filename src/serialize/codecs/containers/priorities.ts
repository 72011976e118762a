/**
 * The codec of a `Heap`, and the handling of priorities that a `Treap` shares with it. "priorities"
 * has the members whose copy of a priority is out of date. "turns" lists members of equal priority in
 * the order that they come out.
 */
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { HeapStructure } from "../../../containers/heap/heap.js";
import type { Priorities, PriorityStructure } from "../../../containers/keys/priority-queue.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import type { Entity } from "../../../world/entities/entity.js";
import type { LoadContext } from "../../model/codec.js";
import {
  corrupt,
  entitiesIn,
  numbersIn,
  numbersOf,
  sheetOf,
  type Sheet,
  type Sheets,
} from "../../model/image.js";
import {
  checkHookIsFree,
  walkOrderOf,
  withOrderOfEquals,
  type StructureCodec,
} from "./structure-codec.js";

/** Adding 0 turns -0 into 0, which is the same priority. */
const priorityOf = ({ heapKeys }: Priorities, entity: Entity): number => heapKeys[2 * entity] + 0;

export function savePriorities(priorities: Priorities, members: Int32Array): Sheet {
  const stale = members.filter((e) => !isCurrent(priorities, e));
  const values = Array.from(stale, (e) => priorityOf(priorities, e));
  return sheetOf(stale, { priority: numbersOf("f64", values) });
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
 * Checks that the members may join, stages the priority of each, calls `link`, and then applies
 * "turns".
 */
export function loadPriorities(
  container: ContainerInternals<PriorityStructure>,
  members: Int32Array,
  sheets: Sheets,
  context: LoadContext,
  link: () => void,
): void {
  const { structure, membership } = container;
  const saved = savedPrioritiesIn(sheets.get("priorities"));
  for (const e of members) {
    checkHookIsFree(container, e, context);
    container.checkLinkable(e);
    const priority = saved.get(e);
    if (priority === undefined) structure.priorities.stage(e);
    else structure.priorities.staged[e] = priority;
  }
  link();
  for (const e of entitiesIn(sheets.get("turns"))) if (membership.has(e)) structure.requeue(e);
}

function savedPrioritiesIn(sheet: Sheet | undefined): Map<Entity, number> {
  if (sheet === undefined) return new Map();
  const values = numbersIn(sheet, "priority", "f64");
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
  save(container) {
    const { priorities } = container.structure;
    const members = walkOrderOf(container);
    return {
      members: sheetOf(withOrderOfEquals(members, listEqualPriorities(priorities, members))),
      priorities: savePriorities(priorities, members),
    };
  },

  load(container, members, sheets, context) {
    loadPriorities(container, members, sheets, context, () => {
      for (const e of members) linkPrepared(container, e);
    });
  },
};
