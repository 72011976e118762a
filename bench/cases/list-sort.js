import { listContenders } from "../lists.js";
import { addRealistic } from "../realistic.js";

export const title = "List: sort from a random order";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 6;

function inTurn(sequence, comparators) {
  let turn = 0;
  return () => sequence.sort(comparators[turn++ % 2]);
}

export const contenders = listContenders("sort", {
  onList: ({ list, Item: { a, b } }) =>
    inTurn(list, [(p, q) => a[p] - a[q], (p, q) => b[p] - b[q]]),
  onArray: ({ array }) => inTurn(array, [(p, q) => p.a - q.a, (p, q) => p.b - q.b]),
});

addRealistic(contenders);
