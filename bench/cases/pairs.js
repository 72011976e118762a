import { pairContenders } from "../pairs.js";
import { evenly } from "../points.js";
import { addRealistic } from "../realistic.js";

export const title = "Move, re-index and visit all pairs of 100,000 points";
export const unit = "point";
export const size = 100_000;
export const smokeSize = 2000;
export const repeats = 15;
export const target = { against: "kdbush", faster: 8 };
export const contenders = pairContenders(evenly);

addRealistic(contenders);
