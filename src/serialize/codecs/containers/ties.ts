import type { Entity } from "../../../world/entities/entity.js";

/**
 * Ascending members, but for those of each tie, which take the places that they have between them
 * in the order given. So linking them in turn gives the same ties, and one state has one listing.
 */
export function withTies(ascending: Int32Array, ties: readonly Entity[][]): Int32Array {
  if (ties.length === 0) return ascending;
  const heirs = new Int32Array(ascending[ascending.length - 1] + 1);
  for (const tie of ties) {
    tie
      .slice()
      .sort((a, b) => a - b)
      .forEach((e, i) => (heirs[e] = tie[i]));
  }
  return ascending.map((e) => heirs[e] || e);
}
