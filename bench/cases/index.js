/**
 * The cases, in the order that they run. Each module exports:
 *
 * - `title`, and `unit`: what one item of work is.
 * - `contenders`: for each name, a function that takes the size, sets up, and returns
 *   `{ run, answer }`. `run()` does `size` items of work; all must give the same `answer()`.
 *   One that measures itself, in another language, returns `{ result }` instead.
 * - `size`, and `repeats`: how many runs warm up, and how many more are measured.
 * - `target`: `{ faster }` or `{ within }`, a ratio between the first contender and the second, or
 *   an array of them for the second and later ones; or `{ bytes }`, for a case that measures what one run allocates instead of its time;
 *   or `{ nanoseconds }`, the most that the first contender may take for an item.
 *
 * A case that is a table of its own exports only `title`, and `report()`: whether its target is met.
 */
export const names = [
  "movement",
  "add-remove",
  "spawn-destroy",
  "pairs",
  "boss",
  "treap-ascending",
  "red-black",
  "treap",
  "heap",
  "hash-set",
  "hierarchy",
  "idle-tasks",
  "graph",
  "snapshot",
  "save-load",
  "scaling",
  "concurrent",
  "math",
  "dispatch",
  "parallel-collide",
  "container-allocation",
  "index-allocation",
  "sequence-allocation",
  "graph-allocation",
  "hierarchy-allocation",
  "space-allocation",
  "event-allocation",
  "concurrent-allocation",
  "snapshot-allocation",
  "simulation-allocation",
];
