import { HashSet, i32, World } from "../../dist/index.js";
import { createRandom, shuffled } from "../random.js";
import { addRealistic } from "../realistic.js";

export const title = "HashSet: insert, find and erase integer keys";
export const unit = "member";
export const size = 100_000;
export const smokeSize = 1000;
export const repeats = 15;
export const target = { against: "Map", faster: 1 };

/** Entities with distinct random keys, and orders of their own to find and to erase them in. */
function setUp(size) {
  const random = createRandom();
  const world = new World({ capacity: size });
  const Item = world.component("Item", { id: i32 });
  const ids = new Set();
  while (ids.size < size) ids.add(Math.floor(random() * 2 ** 30));
  const entities = [...ids].map((id) => world.spawn([Item, { id }]));
  const wanted = Int32Array.from(shuffled(ids, random));
  return { world, id: Item.id, wanted, leavers: Int32Array.from(shuffled(entities, random)) };
}

export const contenders = {
  hookwork(size) {
    const { world, id, wanted, leavers } = setUp(size);
    const byId = new HashSet(world, "byId", { key: id, unique: true });
    let sum = 0;
    const run = () => {
      for (let e = 1; e <= size; e++) byId.insert(e);
      for (let i = 0; i < size; i++) sum = (sum + (byId.find(wanted[i]) ^ i)) | 0;
      for (let i = 0; i < size; i++) byId.erase(leavers[i]);
      // A Map shrinks as it empties, so both pay for their growth in every run.
      byId.rehash(0);
    };
    return { run, answer: () => sum + byId.size };
  },
  Map(size) {
    const { id, wanted, leavers } = setUp(size);
    const byId = new Map();
    let sum = 0;
    const run = () => {
      for (let e = 1; e <= size; e++) byId.set(id[e], e);
      for (let i = 0; i < size; i++) sum = (sum + (byId.get(wanted[i]) ^ i)) | 0;
      for (let i = 0; i < size; i++) byId.delete(id[leavers[i]]);
    };
    return { run, answer: () => sum + byId.size };
  },
};

addRealistic(contenders);
