/**
 * Intrusive doubly linked lists on bare Int32Arrays. Node 0 is "none". Import the module whole, as
 * `linkedList`.
 *
 * `links` holds each node's next and previous node, and `ends` holds each list's first and last
 * node. So one pair of arrays serves a single list, or a list for every entity.
 */
export const STRIDE = 2;

export const next = (links: Int32Array, node: number): number => links[2 * node];
export const prev = (links: Int32Array, node: number): number => links[2 * node + 1];
export const first = (ends: Int32Array, list: number): number => ends[2 * list];
export const last = (ends: Int32Array, list: number): number => ends[2 * list + 1];

/** Makes `b` follow `a`. Where either is none, the other becomes that end of the list. */
function join(links: Int32Array, ends: Int32Array, list: number, a: number, b: number): void {
  if (a === 0) ends[2 * list] = b;
  else links[2 * a] = b;
  if (b === 0) ends[2 * list + 1] = a;
  else links[2 * b + 1] = a;
}

/** Links `node` before `at`, or at the back if `at` is none. */
export function link(
  links: Int32Array,
  ends: Int32Array,
  list: number,
  at: number,
  node: number,
): void {
  join(links, ends, list, at === 0 ? last(ends, list) : prev(links, at), node);
  join(links, ends, list, node, at);
}

export function unlink(links: Int32Array, ends: Int32Array, list: number, node: number): void {
  join(links, ends, list, prev(links, node), next(links, node));
}
