/**
 * A rank is two numbers for each node: a value, and a tie-break for equal values. No two nodes
 * share both, so ranks give a total order.
 */
export const HEAP_KEY_STRIDE = 2;

export const hasLowerKey = (heapKeys: Float64Array, a: number, b: number): boolean =>
  heapKeys[2 * a] < heapKeys[2 * b] ||
  (heapKeys[2 * a] === heapKeys[2 * b] && heapKeys[2 * a + 1] < heapKeys[2 * b + 1]);

/**
 * Of the nodes from `start` to `end` (excluded), keeps the `count` of lowest rank, sorted, at
 * `start`. A heapsort: O(n log count).
 */
export function partialSort(
  heapKeys: Float64Array,
  nodes: Int32Array,
  start: number,
  end: number,
  count: number,
): void {
  for (let i = (count >>> 1) - 1; i >= 0; i--)
    sink(heapKeys, nodes, start, count, i, nodes[start + i]);
  for (let i = start + count; i < end; i++) {
    if (hasLowerKey(heapKeys, nodes[i], nodes[start]))
      sink(heapKeys, nodes, start, count, 0, nodes[i]);
  }
  for (let last = count - 1; last > 0; last--) {
    const displaced = nodes[start + last];
    nodes[start + last] = nodes[start];
    sink(heapKeys, nodes, start, last, 0, displaced);
  }
}

/** Puts `node` at or below position `hole` of a heap that has its highest rank on top. */
function sink(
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
