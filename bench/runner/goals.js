// Reads the target of a case, and judges figures against it.
import { amount, figure } from "./figures.js";

/** What a case can measure. Each is also a goal: to stay under so many. */
const QUANTITIES = ["nanoseconds", "bytes", "times"];
const KINDS = [...QUANTITIES, "faster", "within"];

const limitOf = (goal) => QUANTITIES.find((quantity) => quantity in goal);

export const quantityOf = ({ quantity, target = [] }) =>
  quantity ?? [target].flat().map(limitOf).find(Boolean) ?? "nanoseconds";

/** The goals of a target, with `of` and `against` filled in and checked against the contenders. */
export function goalsOf(target = [], contenders, caseName) {
  return [target].flat().map(({ of = contenders[0], against, ...bound }) => {
    const keys = Object.keys(bound);
    if (keys.length !== 1 || !KINDS.includes(keys[0]) || !(bound[keys[0]] > 0)) {
      throw new Error(`${caseName}: a goal needs one positive number of: ${KINDS.join(", ")}.`);
    }
    const others = limitOf(bound) ? [] : contenders.filter((name) => name !== of);
    const rivals = [against ?? others].flat();
    const stranger = [of, ...rivals].find((name) => !contenders.includes(name));
    if (stranger !== undefined) {
      const known = contenders.join(", ");
      throw new Error(`${caseName}: a goal names "${stranger}", but the contenders are: ${known}.`);
    }
    return { of, against: rivals, ...bound };
  });
}

/**
 * Judges a goal by `values`, a Map from each contender that was measured to its figure. Returns
 * `{ isMet, text }`, or undefined if those that it speaks of were not measured.
 */
export function judge(goal, values, quantity) {
  const { of, against, faster, within } = goal;
  const ours = values.get(of);
  if (ours === undefined) return undefined;
  const limit = limitOf(goal);
  if (limit) {
    const text = `${of} is at ${amount(ours, limit)}; target: under ${amount(goal[limit], limit)}`;
    return { isMet: ours < goal[limit], text };
  }

  const rivals = against.filter((name) => values.has(name));
  if (rivals.length === 0) return undefined;
  const best = rivals.reduce((a, b) => (values.get(b) < values.get(a) ? b : a));
  const theirs = values.get(best);
  const absent = against.filter((name) => !values.has(name));
  const rival =
    best +
    (rivals.length > 1 ? `, the best of ${rivals.length}` : "") +
    (absent.length > 0 ? ` (not measured: ${absent.join(", ")})` : "");
  if (faster) {
    const text = `${of} is ${figure(theirs / ours)}x as fast as ${rival}; target: ${faster}x`;
    return { isMet: theirs >= faster * ours, text };
  }
  const cost = `${figure(ours / theirs)}x the ${quantity === "bytes" ? "bytes" : "time"}`;
  const text = `${of} takes ${cost} of ${rival}; target: within ${within}x`;
  return { isMet: ours <= within * theirs, text };
}
