/** An order to sort by. */
export interface Ordering {
  /** Whether `a` must come before `b`. False for equals. */
  isBefore(a: number, b: number): boolean;
}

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

/** Merges two sorted runs that meet at `middle`. It touches only the part where they overlap. */
function mergeRuns(
  items: Int32Array,
  start: number,
  middle: number,
  end: number,
  spare: number,
  order: Ordering,
): void {
  if (start === middle || middle === end) return;
  // Gallop back to an item that stays where it is.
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
 * Complements the items of a longest rising subsequence of `items` from `start` to `end`
 * (excluded), none of which is negative. It uses twice as many items after `end` as working space.
 * O(n log n).
 */
export function markLongestIncreasingSubsequence(
  items: Int32Array,
  start: number,
  end: number,
): void {
  const count = end - start;
  // For each length so far, where the rise of that length with the lowest last item ends.
  const tails = end + count;
  let length = 0;
  for (let i = start; i < end; i++) {
    let low = 0;
    for (let high = length; low < high;) {
      const middle = (low + high) >>> 1;
      if (items[items[tails + middle]] < items[i]) low = middle + 1;
      else high = middle;
    }
    // Where the item before this one in its rise is.
    items[i + count] = low === 0 ? -1 : items[tails + low - 1];
    items[tails + low] = i;
    if (low === length) length++;
  }
  if (length === 0) return;
  for (let i = items[tails + length - 1]; i >= 0; i = items[i + count]) items[i] = ~items[i];
}
