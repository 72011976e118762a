/**
 * Complements the items of a longest rising subsequence of `items` from `start` to `end`
 * (excluded), none of which is negative. It uses twice as many items after `end` as working space.
 * O(n log n).
 */
export function markLongestRise(items: Int32Array, start: number, end: number): void {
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
