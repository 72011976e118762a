/**
 * Intrusive doubly linked lists on bare Int32Arrays, in two forms: lists that know both of their
 * ends, and hash chains that know only their head. Node 0 is "none".
 *
 * For a list, `links` holds each node's next and previous node, and `ends` holds each list's first
 * and last node. So one pair of arrays serves a single list, or a list for every entity.
 */
export const LIST_STRIDE = 2;

export const nextInList = (links: Int32Array, node: number): number => links[2 * node];
export const prevInList = (links: Int32Array, node: number): number => links[2 * node + 1];
export const firstInList = (ends: Int32Array, list: number): number => ends[2 * list];
export const lastInList = (ends: Int32Array, list: number): number => ends[2 * list + 1];

/** Makes `b` follow `a`. Where either is none, the other becomes that end of the list. */
function join(links: Int32Array, ends: Int32Array, list: number, a: number, b: number): void {
  if (a === 0) ends[2 * list] = b;
  else links[2 * a] = b;
  if (b === 0) ends[2 * list + 1] = a;
  else links[2 * b + 1] = a;
}

/** Links `node` before `at`, or at the back if `at` is none. */
export function linkInList(
  links: Int32Array,
  ends: Int32Array,
  list: number,
  at: number,
  node: number,
): void {
  join(links, ends, list, at === 0 ? lastInList(ends, list) : prevInList(links, at), node);
  join(links, ends, list, node, at);
}

export function unlinkFromList(
  links: Int32Array,
  ends: Int32Array,
  list: number,
  node: number,
): void {
  join(links, ends, list, prevInList(links, node), nextInList(links, node));
}

// For hash chains, `heads` holds the first node of each bucket. Each node has a record of `stride`
// integers in `links`, which starts with its next and previous node; the caller keeps what it
// compares in the rest. The first node's previous link is `~bucket`, so unlinking needs no hash.

export const nextInChain = (links: Int32Array, stride: number, node: number): number =>
  links[stride * node];

/** The node before `node`, `~bucket` if it is the first, or 0 if it is in no chain. */
export const prevInChain = (links: Int32Array, stride: number, node: number): number =>
  links[stride * node + 1];

/** Links `node` at the front of `bucket`. */
export function linkInChain(
  links: Int32Array,
  stride: number,
  heads: Int32Array,
  bucket: number,
  node: number,
): void {
  const next = heads[bucket];
  links[stride * node] = next;
  links[stride * node + 1] = ~bucket;
  if (next !== 0) links[stride * next + 1] = node;
  heads[bucket] = node;
}

export function unlinkFromChain(
  links: Int32Array,
  stride: number,
  heads: Int32Array,
  node: number,
): void {
  const next = nextInChain(links, stride, node);
  const prev = prevInChain(links, stride, node);
  if (prev < 0) heads[~prev] = next;
  else links[stride * prev] = next;
  if (next !== 0) links[stride * next + 1] = prev;
  links[stride * node + 1] = 0;
}
