/**
 * Intrusive doubly linked hash chains on bare Int32Arrays. A chain knows only its head, and node 0
 * is "none". Import the module whole, as `chain`.
 *
 * `heads` holds the first node of each bucket. Each node has a record of `stride` integers in
 * `links`, which starts with its next and previous node; the caller keeps what it compares in the
 * rest. The first node's previous link is `~bucket`, so unlinking needs no hash.
 */

export const next = (links: Int32Array, stride: number, node: number): number =>
  links[stride * node];

/** The node before `node`, `~bucket` if it is the first, or 0 if it is in no chain. */
export const prev = (links: Int32Array, stride: number, node: number): number =>
  links[stride * node + 1];

/** Links `node` at the front of `bucket`. */
export function link(
  links: Int32Array,
  stride: number,
  heads: Int32Array,
  bucket: number,
  node: number,
): void {
  const after = heads[bucket];
  links[stride * node] = after;
  links[stride * node + 1] = ~bucket;
  if (after !== 0) links[stride * after + 1] = node;
  heads[bucket] = node;
}

/** Unlinks `node`, which must be in a chain. Afterwards its `prev` is 0, for no chain. */
export function unlink(links: Int32Array, stride: number, heads: Int32Array, node: number): void {
  const after = next(links, stride, node);
  const before = prev(links, stride, node);
  if (before < 0) heads[~before] = after;
  else links[stride * before] = after;
  if (after !== 0) links[stride * after + 1] = before;
  links[stride * node + 1] = 0;
}
