/**
 * The chains of a hash table. `heads` holds the first node of each bucket. A node's two links lie
 * at the start of a record of `stride` integers, beside whatever its table compares. The first
 * node's backward link is the complement of its bucket, so unlinking needs no hash.
 */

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
