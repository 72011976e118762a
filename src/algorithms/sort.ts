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
