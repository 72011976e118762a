import { listContenders } from "../lists.js";
import { addRealistic } from "../realistic.js";

export const title = "List: reverse";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 50;

export const contenders = listContenders("reverse", {
  onList: ({ list }) => list.reverse.bind(list),
  onArray: ({ array }) => array.reverse.bind(array),
});

addRealistic(contenders);
