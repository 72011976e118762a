import { checkChoice } from "../../../base/arguments.js";
import { LAZY_LISTS } from "./lazy-list.js";
import { MICHAEL_LISTS } from "./michael-list.js";
import type { ListKind } from "./ordered-list.js";

const LIST_KINDS = { "lock-free": MICHAEL_LISTS, lazy: LAZY_LISTS };

/** The lists of a hash table. Lazy ones take a lock for each node to write, and none to read. */
export type BucketLists = "lock-free" | "lazy";

export function listKind(lists: BucketLists = "lock-free"): ListKind {
  checkChoice("lists", lists, Object.keys(LIST_KINDS));
  return LIST_KINDS[lists];
}
