import fc from "fast-check";
import { die, pick, weighted } from "../../support/property.js";
import { CURSED_RANK, NAMES, namesOf } from "./blueprint.js";

/** A method of both `Model` and `Subject`, with rolls of a die to choose its arguments by. */
export interface Operation {
  method: string;
  rolls: number[];
}

const operationAmong = (weights: Record<string, number>) =>
  fc.record({ method: weighted(weights), rolls: fc.array(die, { minLength: 4, maxLength: 4 }) });

/** Changes to what one entity is in. */
const CHURN = { add: 30, remove: 24, insert: 30, erase: 18 };

export const churn = operationAmong({ ...CHURN, link: 5, spawn: 8, destroy: 4 });

export const operation = operationAmong({
  ...CHURN,
  spawn: 30,
  spawnMany: 6,
  destroy: 12,
  destroyAll: 2,
  clearWorld: 1,
  set: 18,
  insertBefore: 18,
  link: 30,
});

/** The size of the world, and which sets are observed: that changes the paths that are taken. */
export const layout = fc.record({
  capacity: fc.constantFrom(2, 5, 12, 40),
  padding: fc.constantFrom(0, 25),
  observed: fc.oneof(fc.constant([]), fc.subarray(NAMES), fc.constant(NAMES)),
});

const COMPONENTS = namesOf("component");
const CONTAINERS = namesOf("list", "grid", "treap");
const RELATIONS = namesOf("relation");

/** The arguments of an operation. Entities are mostly among `likely`, and sometimes any at all. */
export function argumentsOf({ method, rolls }: Operation, likely: number[], capacity: number) {
  const [a, b, c, d] = rolls;
  const entityFor = (roll) =>
    roll % 11 === 10 || likely.length === 0 ? roll % (capacity + 2) : pick(likely, roll);
  const valuesFor = (name) =>
    ({
      Position: { x: c % 5, y: d % 3 },
      Life: d % 4 === 0 ? { due: c % 4 } : { rank: c % (CURSED_RANK + 1) },
      Link: { target: entityFor(c) },
    })[name] ?? {};
  const parts = () => [
    Object.fromEntries(COMPONENTS.filter((_, i) => (a >> i) & 1).map((n) => [n, valuesFor(n)])),
    [b, b >> 3].slice(0, d % 3).map((roll) => pick(CONTAINERS, roll)),
  ];
  const [e, component] = [entityFor(a), pick(COMPONENTS, b)];
  return {
    spawn: parts,
    spawnMany: () => [c % Math.ceil(capacity * 0.8), ...parts()],
    destroy: () => [e],
    destroyAll: () => [pick(namesOf("query"), b)],
    clearWorld: () => [],
    add: () => [e, component, valuesFor(component)],
    set: () => [e, component, valuesFor(component)],
    remove: () => [e, component],
    insert: () => [pick(CONTAINERS, b), e],
    insertBefore: () => [pick(namesOf("list"), b), d % 2 === 0 ? 0 : entityFor(c), e],
    erase: () => [pick([...CONTAINERS, ...RELATIONS], b), e],
    link: () => [pick(RELATIONS, b), e, entityFor(c)],
  }[method]();
}
