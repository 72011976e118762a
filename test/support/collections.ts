/** The whole numbers from `first` to `last`, both included. */
export const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const ascending = (numbers: Iterable<number>) => [...numbers].sort((a, b) => a - b);

/** A sorted copy, in which ties keep their order. */
export const sortedBy = <Item>(items: Iterable<Item>, rank: (item: Item) => number) =>
  [...items].sort((a, b) => Number(rank(a) > rank(b)) - Number(rank(a) < rank(b)));

export const without = <Item>(items: readonly Item[], ...unwanted: Item[]) =>
  items.filter((item) => !unwanted.includes(item));

/** The entities that `walk` calls back for, in order. `action` runs on each, and may stop it. */
export function visited(
  walk: (visit: (entity: number) => unknown) => unknown,
  action?: (entity: number, index: number) => unknown,
) {
  const entities: number[] = [];
  walk((e) => {
    entities.push(e);
    return action?.(e, entities.length - 1);
  });
  return entities;
}

/** The entities from `first` on, as `step` leads from each to the next. */
export function follow(first: number, step: (entity: number) => number) {
  const entities: number[] = [];
  for (let e = first; e !== 0; e = step(e)) entities.push(e);
  return entities;
}
