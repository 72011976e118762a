import { RedBlackTree } from "../../dist/index.js";
import { treeContenders } from "../trees.js";
import { addRealistic } from "../realistic.js";

export const title = "RedBlackTree: insert, erase half, drain";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 7;
export const target = [
  { against: "sorted-btree", faster: 2 },
  { against: "Boost", within: 2 },
];
export const contenders = treeContenders(
  (world, { key }) => new RedBlackTree(world, "items", { key }),
  "red-black",
);

addRealistic(contenders);
