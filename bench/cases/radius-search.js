import { CELL, createTally, evenly, inFlatbush, inGrid, inKdbush } from "../points.js";
import { createRandom } from "../random.js";
import { addRealistic } from "../realistic.js";

export const title = "Radius searches among 100,000 points that stay still, about 6 found in each";
export const unit = "search";
export const size = 20_000;
export const smokeSize = 400;
export const repeats = 15;

const POINTS_PER_SEARCH = 5;
const RADIUS = 2 * CELL;

/** The index is built beforehand, which is the static peers' best case. */
function centres(size) {
  const place = evenly(POINTS_PER_SEARCH * size, createRandom(7));
  const places = Array.from({ length: size }, place);
  return [0, 1].map((axis) => Float32Array.from(places, (at) => at[axis]));
}

export const contenders = {
  hookwork(size) {
    const { grid } = inGrid(POINTS_PER_SEARCH * size, evenly);
    grid.sync();
    const [cx, cy] = centres(size);
    const { visit, answer } = createTally();
    const run = () => {
      for (let i = 0; i < size; i++) grid.eachInRadius(cx[i], cy[i], RADIUS, visit, i);
    };
    return { run, answer };
  },

  async kdbush(size) {
    const index = (await inKdbush(POINTS_PER_SEARCH * size, evenly)).rebuild();
    const [cx, cy] = centres(size);
    const { visit, answer } = createTally();
    const found = new Uint32Array(index.numItems);
    const run = () => {
      for (let i = 0; i < size; i++) {
        const count = index.withinInto(cx[i], cy[i], RADIUS, found);
        for (let j = 0; j < count; j++) visit(found[j] + 1, i);
      }
    };
    return { run, answer };
  },

  // A box and a filter: `neighbors` would also sort by distance.
  async flatbush(size) {
    const index = (await inFlatbush(POINTS_PER_SEARCH * size, evenly)).rebuild();
    const [cx, cy] = centres(size);
    const { visit, answer } = createTally();
    let i = 0;
    const test = (item, x, y) => {
      const dx = x - cx[i];
      const dy = y - cy[i];
      if (dx * dx + dy * dy <= RADIUS * RADIUS) visit(item + 1, i);
      return false;
    };
    const run = () => {
      for (i = 0; i < size; i++) {
        index.search(cx[i] - RADIUS, cy[i] - RADIUS, cx[i] + RADIUS, cy[i] + RADIUS, test);
      }
    };
    return { run, answer };
  },
};

addRealistic(contenders);
