// The work of the pair cases.
import { CELL, createTally, inFlatbush, inGrid, inKdbush } from "./points.js";

/** Moves the points, brings the index up to date, and visits each pair within a cell's size. */
export const pairContenders = (layout) => ({
  hookwork(size) {
    const { grid, move } = inGrid(size, layout);
    const { visit, answer } = createTally();
    const run = () => {
      move();
      grid.sync();
      grid.eachPair(CELL, visit);
    };
    return { run, answer };
  },

  async kdbush(size) {
    const { move, rebuild } = await inKdbush(size, layout);
    const { visit, answer } = createTally();
    const found = new Uint32Array(size);
    const run = () => {
      move();
      const index = rebuild();
      // In the index's own order, which is the fastest for it.
      const { ids, coords } = index;
      for (let i = 0; i < size; i++) {
        const count = index.withinInto(coords[2 * i], coords[2 * i + 1], CELL, found);
        for (let j = 0; j < count; j++) if (found[j] > ids[i]) visit(ids[i] + 1, found[j] + 1);
      }
    };
    return { run, answer };
  },

  // It searches boxes. A filter that keeps nothing spares it the list of results.
  async flatbush(size) {
    const { x, y, move, rebuild } = await inFlatbush(size, layout);
    const { visit, answer } = createTally();
    let a = 0;
    const test = (item) => {
      const b = item + 1;
      if (b <= a) return false;
      const dx = x[b] - x[a];
      const dy = y[b] - y[a];
      if (dx * dx + dy * dy <= CELL * CELL) visit(a, b);
      return false;
    };
    const run = () => {
      move();
      const index = rebuild();
      // Its own order is the fastest for it too, though the field that holds it is private.
      for (let i = 0; i < size; i++) {
        a = index._indices[i] + 1;
        index.search(x[a] - CELL, y[a] - CELL, x[a] + CELL, y[a] + CELL, test);
      }
    };
    return { run, answer };
  },
});
