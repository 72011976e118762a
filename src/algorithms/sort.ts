/** A comparison of two integers, for `sortStable`. */
export interface Ordering {
  /** Whether `a` must come before `b`. False for equals. */
  isBefore(a: number, b: number): boolean;
}

/** Orders numbers from the lowest to the highest. */
export const ASCENDING: Ordering = { isBefore: (a, b) => a < b };

/**
 * A stable merge sort of `items` from `start` to `end` (excluded), which uses as many items again
 * after `end` as working space. O(n log n), and O(n log d) if no item is more than d out of place.
 */
export function sortStable(items: Int32Array, start: number, end: number, order: Ordering): void {
  for (let width = 1; width < end - start; width *= 2) {
    for (let middle = start + width; middle < end; middle += 2 * width) {
      mergeRuns(items, middle - width, middle, Math.min(middle + width, end), end, order);
    }
  }
}

/**
 * Merges two sorted runs that meet at `middle`, with the items from `spare` on as working space.
 * Neither may be empty. It moves only the part where the runs overlap.
 */
function mergeRuns(
  items: Int32Array,
  start: number,
  middle: number,
  end: number,
  spare: number,
  order: Ordering,
): void {
  // Search backwards in doubling steps for an item of the left run that does not need to move.
  let reach = 1;
  while (reach <= middle - start && order.isBefore(items[middle], items[middle - reach]))
    reach *= 2;
  if (reach === 1) return;
  let out = Math.max(middle - reach + 1, start);
  const spareEnd = spare + middle - out;
  for (let i = out, j = spare; i < middle;) items[j++] = items[i++];
  for (let left = spare, right = middle; left < spareEnd;) {
    const isRight = right < end && order.isBefore(items[right], items[left]);
    items[out++] = isRight ? items[right++] : items[left++];
  }
}

/**
 * Finds a longest increasing subsequence of `items` from `start` to `end` (excluded), and marks
 * each item of it by replacing it with `~item`. No item may be negative. These are the items that
 * can stay in place when the rest are moved into order. It uses `2 * (end - start)` items after
 * `end` as working space. O(n log n).
 */
export function markLongestIncreasingSubsequence(
  items: Int32Array,
  start: number,
  end: number,
): void {
  const count = end - start;
  // `items[tails + k]` is the index of the lowest item that ends a subsequence of length k + 1.
  const tails = end + count;
  let length = 0;
  for (let i = start; i < end; i++) {
    let low = 0;
    for (let high = length; low < high;) {
      const middle = (low + high) >>> 1;
      if (items[items[tails + middle]] < items[i]) low = middle + 1;
      else high = middle;
    }
    // Record the index of this item's predecessor in its subsequence.
    items[i + count] = low === 0 ? -1 : items[tails + low - 1];
    items[tails + low] = i;
    if (low === length) length++;
  }
  if (length === 0) return;
  for (let i = items[tails + length - 1]; i >= 0; i = items[i + count]) items[i] = ~items[i];
}
