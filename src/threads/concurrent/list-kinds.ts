import { checkChoice } from "../../world/arguments.js";
import { LAZY_LISTS } from "./lazy-list.js";
import { MICHAEL_LISTS } from "./michael-list.js";
import type { ListKind } from "./ordered-list.js";

const LIST_KINDS = { "lock-free": MICHAEL_LISTS, lazy: LAZY_LISTS };

/** The choices for the option `lists`. */
export type Lists = keyof typeof LIST_KINDS;

export function listKind(lists: Lists = "lock-free"): ListKind {
  checkChoice("lists", lists, Object.keys(LIST_KINDS));
  return LIST_KINDS[lists];
}
