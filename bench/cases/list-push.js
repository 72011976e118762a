import { listContenders } from "../lists.js";
import { addRealistic } from "../realistic.js";

export const title = "List: clear, and push every member at the back";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 50;

// Last to first, so that the answer differs from that of a list that was left alone.
export const contenders = listContenders("push", {
  onList({ list, size }) {
    return () => {
      list.clear();
      for (let e = size; e >= 1; e--) list.pushBack(e);
    };
  },
  onArray({ array, items }) {
    return () => {
      array.length = 0;
      for (let i = items.length - 1; i >= 0; i--) array.push(items[i]);
    };
  },
});

addRealistic(contenders);
