import { deepStrictEqual as same } from "node:assert";
import fc from "fast-check";
import { List, Relation, withChild, World } from "hookwork";
import { test } from "vitest";
import { ascending, sortedBy } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";
import { ForestModel } from "./model.js";

const kinds = weighted({
  ...{ spawn: 8, link: 8, linkFront: 4, insertBefore: 4, insertAfter: 4, unlink: 2, destroy: 3 },
  ...{ swapMembers: 3, sort: 3, reverse: 3, clear: 1 },
  ...{ eachAncestor: 3, eachDescendant: 4, eachParentsFirst: 1, eachTarget: 1 },
});
const sample = fc.tuple(fc.boolean(), fc.boolean(), upTo(60, fc.tuple(kinds, die, die)));

test("a forest and its walks match a model, whatever their callbacks do", PATIENT, () => {
  forAll(sample, 200, ([cascades, isWatched, script]) => {
    const world = new World({ capacity: 300 });
    const onTargetDestroyed = cascades ? "destroy" : "unlink";
    const childOf = new Relation(world, "childOf", { onTargetDestroyed });
    const model = new ForestModel(cascades);
    const family = world.prefab(withChild(childOf, withChild(childOf)), withChild(childOf));
    const queue = [...script];

    function spawn() {
      const root = world.spawn(family);
      const [a, b] = [childOf.first(root), childOf.last(root)];
      const leaf = childOf.first(a);
      model.lists.set(root, [a, b]).set(a, [leaf]).set(b, []).set(leaf, []);
      return root;
    }

    function place(call, e, target, index?) {
      if (target === 0) return expectError(call, "NOT_A_MEMBER");
      if ([target, ...model.eachAncestor(target)].includes(e)) {
        return expectError(call, "RELATION_CYCLE");
      }
      call();
      model.place(e, target, index);
    }

    function insert(kind, at, e, offset) {
      const own = model.members(model.targetOf(e)).indexOf(e);
      const index = (others) => (at === e ? own : others.indexOf(at) + offset);
      place(() => childOf[kind](at, e), e, model.targetOf(at), index);
    }

    function rearrange(target, order, moved) {
      for (const e of moved) model.move(e);
      model.lists.set(target, order);
    }

    function walk(kind, ...start) {
      const tour = { kind, start: start[0], due: model[kind](...start) };
      model.tours.push(tour);
      childOf[kind](...start, (e) => {
        same(e, tour.due.shift());
        step();
      });
      same(model.tours.pop().due, []);
    }

    const operations = {
      spawn,
      link: (a, b) => place(() => childOf.link(a, b), a, b),
      linkFront: (a, b) =>
        place(
          () => childOf.linkFront(a, b),
          a,
          b,
          () => 0,
        ),
      insertBefore: (a, b) => insert("insertBefore", a, b, 0),
      insertAfter: (a, b) => insert("insertAfter", a, b, 1),
      unlink: (a) => childOf.unlink(a) && model.place(a, 0),
      destroy: (a) => world.destroy(a) && model.destroy(a),
      clear() {
        world.clear();
        for (const e of model.lists.keys()) model.destroy(e);
      },
      swapMembers(a, roll) {
        const siblings = model.members(model.targetOf(a));
        const b = pick(siblings, roll) ?? a;
        if (a === b) return;
        childOf.swapMembers(a, b);
        rearrange(
          model.targetOf(a),
          siblings.map((e) => (e === a ? b : e === b ? a : e)),
          [a, b],
        );
      },
      sort(a) {
        const order = sortedBy(model.members(a), (e) => e % 3);
        // Which of the fewest it moves is its own choice, which the model cannot foresee.
        if (model.tours.length > 0 && String(order) !== String(model.members(a))) return;
        childOf.sort(a, (x, y) => (x % 3) - (y % 3));
        rearrange(a, order, []);
      },
      reverse(a) {
        const order = [...model.members(a)].reverse();
        childOf.reverse(a);
        rearrange(a, order, order.length > 1 ? order : []);
      },
      eachAncestor: (a) => walk("eachAncestor", model.eachDescendant(a).at(-1) ?? a),
      eachDescendant: (a) => walk("eachDescendant", model.eachAncestor(a).at(-1) ?? a),
      eachParentsFirst: () => walk("eachParentsFirst"),
      eachTarget: () => walk("eachTarget"),
    };

    function step() {
      if (queue.length === 0) return;
      const [kind, ...rolls] = queue.shift();
      if (model.lists.size === 0) spawn();
      const [a, b] = rolls.map((roll) => pick([...model.lists.keys()], roll));
      const above = model.eachAncestor(a);
      same([childOf.depthOf(a), childOf.rootOf(a)], [above.length, above.at(-1) ?? a]);
      same([childOf.isDescendant(a, b), childOf.targets[a]], [above.includes(b), above[0] ?? 0]);
      same([...world.query(childOf.to(b))], ascending(model.members(b)));
      operations[kind](a, b);
      same([...childOf.ids.subarray(0, childOf.collect())], model.eachParentsFirst());
      world.check();
    }

    const first = spawn();
    if (isWatched) new List(world, "firstborn", { where: [childOf.to(first)] });
    while (queue.length > 0) step();
  });
});
