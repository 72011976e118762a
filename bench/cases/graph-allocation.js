import { f64, Graph, World } from "../../dist/index.js";

export const title = "Allocation: 600 edges through a plain graph and an observed one";
export const unit = "step";
export const size = 200;
export const repeats = 1000;
export const target = { bytes: 1000 };

export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const graphs = ["plain", "observed"].map(
      (tag) => new Graph(world, tag, { fields: { weight: f64 }, capacity: 3 * size }),
    );
    let calls = 0;
    const count = () => void calls++;
    const [, observed] = graphs;
    observed.onLink(count);
    observed.onChange(count);
    observed.onUnlink(count);
    world.onAdd(observed, count);
    world.onRemove(observed, count);
    const blank = world.prefab();
    const values = { weight: 2 };

    const exercise = (graph) => {
      for (let e = 1; e <= size; e++) {
        for (let k = 0; k < 3; k++) graph.link(e, 1 + ((7 * e + k) % size), values);
      }
      for (let e = 1; e <= size; e++) {
        graph.set(graph.firstFrom(e), values);
        graph.eachFrom(e, count);
        graph.eachTo(e, count);
        graph.unlink(e, 1 + ((7 * e) % size));
      }
      graph.eachEdge(count);
      for (let e = 1; e <= size; e += 4) calls += graph.unlinkFrom(e) + graph.unlinkTo(e);
    };
    world.system("everything", () => {
      world.spawnMany(size, blank);
      graphs.forEach(exercise);
      world.clear();
    });
    return { run: () => world.step(1 / 60), answer: () => calls };
  },
};
