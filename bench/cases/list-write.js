import { listContenders } from "../lists.js";
import { addRealistic } from "../realistic.js";

export const title = "List: walk in order, and write to every member";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 50;

export const contenders = listContenders("write", {
  onList({ list, Item: { value } }) {
    return () => {
      for (let e = list.first(); e !== 0; e = list.next(e)) value[e]++;
    };
  },
  onArray({ array }) {
    return () => {
      for (let i = 0; i < array.length; i++) array[i].value++;
    };
  },
});

addRealistic(contenders);
