import { f32, Relation, withChild, World } from "../../dist/index.js";

export const title = "Allocation: 1,000 families spawned, rearranged, walked and destroyed";
export const unit = "step";
export const size = 1000;
export const repeats = 500;
export const target = { bytes: 1000 };

export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: 4 * size });
    const Layer = world.component("Layer", { z: f32(0.5) });
    const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
    const leaf = withChild(childOf, Layer);
    const family = world.prefab(Layer, leaf, withChild(childOf, Layer, leaf));
    const byNumber = (a, b) => a - b;
    let calls = 0;
    const count = () => void calls++;
    const climb = (e) => childOf.eachAncestor(e, count);
    const rearrange = (target) => {
      childOf.reverse(target);
      childOf.sort(target, byNumber);
      childOf.swapMembers(childOf.first(target), childOf.last(target));
      childOf.insertAfter(childOf.last(target), childOf.first(target));
      childOf.eachDescendant(target, climb);
    };
    world.system("everything", () => {
      for (let i = 0; i < size; i++) world.spawn(family);
      childOf.eachTarget(rearrange);
      childOf.eachParentsFirst(count);
      calls += childOf.collect();
      childOf.eachTarget(world.destroy);
    });
    return { run: () => world.step(1 / 60), answer: () => calls };
  },
};
