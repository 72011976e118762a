/**
 * Heaps and treaps order their nodes by heap keys. A node's heap key is two numbers in a
 * Float64Array: a value, such as a priority or a distance, and a tie-break for equal values. No two
 * nodes share both numbers, so the order is total.
 */
export const HEAP_KEY_STRIDE = 2;

/** Whether node `a` has a lower heap key than node `b`. */
export const hasLowerKey = (heapKeys: Float64Array, a: number, b: number): boolean =>
  heapKeys[2 * a] < heapKeys[2 * b] ||
  (heapKeys[2 * a] === heapKeys[2 * b] && heapKeys[2 * a + 1] < heapKeys[2 * b + 1]);

/**
 * Of the nodes from `start` to `end` (excluded), writes the `count` with the lowest heap keys in
 * ascending order from `start`. The others may be overwritten. It is a heapsort: O(n log count).
 */
export function partialSort(
  heapKeys: Float64Array,
  nodes: Int32Array,
  start: number,
  end: number,
  count: number,
): void {
  for (let i = (count >>> 1) - 1; i >= 0; i--)
    siftDown(heapKeys, nodes, start, count, i, nodes[start + i]);
  for (let i = start + count; i < end; i++) {
    if (hasLowerKey(heapKeys, nodes[i], nodes[start]))
      siftDown(heapKeys, nodes, start, count, 0, nodes[i]);
  }
  for (let last = count - 1; last > 0; last--) {
    const displaced = nodes[start + last];
    nodes[start + last] = nodes[start];
    siftDown(heapKeys, nodes, start, last, 0, displaced);
  }
}

/** Puts `node` at or below position `hole` of the binary max-heap of `count` nodes at `start`. */
function siftDown(
  heapKeys: Float64Array,
  nodes: Int32Array,
  start: number,
  count: number,
  hole: number,
  node: number,
): void {
  for (let child = 2 * hole + 1; child < count; hole = child, child = 2 * hole + 1) {
    const at = start + child;
    if (child + 1 < count && hasLowerKey(heapKeys, nodes[at], nodes[at + 1])) child++;
    if (!hasLowerKey(heapKeys, node, nodes[start + child])) break;
    nodes[start + hole] = nodes[start + child];
  }
  nodes[start + hole] = node;
}
