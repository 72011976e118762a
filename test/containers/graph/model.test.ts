import { deepStrictEqual as same, ok } from "node:assert";
import fc from "fast-check";
import { anyOf, Graph, HookworkError, i32, List, NONE, not, Relation, World } from "hookwork";
import { test } from "vitest";
import { ascending, range, visited, without } from "../../support/collections.js";
import { attempt, BOOM, boom } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";

const PEOPLE = range(1, 6);
const actions = (weights: Record<string, number>) => fc.tuple(weighted(weights), die, die);
const COMMON = { link: 14, unlink: 4, unlinkFrom: 1, unlinkTo: 1, destroy: 2, spawn: 3 };

function createScene() {
  const world = new World({ capacity: 12 });
  const owes = new Graph(world, "owes", { fields: { amount: i32 }, capacity: 20 });
  for (let i = 0; i < PEOPLE.length; i++) world.spawn();
  return { world, owes };
}

test("a graph agrees with an array of edges", PATIENT, () => {
  forAll(upTo(80, actions({ ...COMMON, link: 30, clear: 1 })), 100, (script) => {
    const { world, owes } = createScene();
    let model: { edge: number; a: number; b: number; amount: number }[] = [];
    const remove = (isGone) => {
      const before = model.length;
      model = model.filter((row) => !isGone(row));
      return before - model.length;
    };
    for (const [name, x, y] of script) {
      const [a, b] = [pick(PEOPLE, x), pick(PEOPLE, y)];
      const isPair = (row) => row.a === a && row.b === b;
      if (name === "link") {
        const [edge] = without(range(1, 20), ...model.map((row) => row.edge));
        if (!model.some(isPair) && edge) model.push({ edge, a, b, amount: 0 });
        const row = model.find(isPair);
        const { value, error } = attempt(() => owes.link(a, b, { amount: x }));
        same(value ?? (error as HookworkError).code, row?.edge ?? "GRAPH_FULL");
        if (row) row.amount = x;
      } else if (name === "unlink") same(owes.unlink(a, b), remove(isPair) === 1);
      else if (name === "unlinkFrom")
        same(
          owes.unlinkFrom(a),
          remove((row) => row.a === a),
        );
      else if (name === "unlinkTo")
        same(
          owes.unlinkTo(b),
          remove((row) => row.b === b),
        );
      else if (name === "destroy") {
        remove((row) => row.a === a || row.b === a);
        world.destroy(a);
        world.spawn();
      } else if (name === "clear" && x % 4 === 0) {
        model = [];
        owes.clear();
      }
      const read = (edge) => ({
        edge,
        a: owes.sourceOf(edge),
        b: owes.targetOf(edge),
        ...owes.get(edge),
      });
      const into = model.filter((row) => row.b === b);
      same(
        visited((visit) => owes.eachFrom(a, visit)).map(read),
        model.filter((row) => row.a === a),
      );
      same(visited((visit) => owes.eachTo(b, visit)).map(read), into);
      same(
        visited((visit) => owes.eachEdge(visit)),
        ascending(model.map((row) => row.edge)),
      );
      same([...world.query(owes.to(b))], ascending(into.map((row) => row.a)));
      same([...world.query(owes)], ascending(new Set(model.map((row) => row.a))));
      world.check();
    }
  });
});

const UNRULY = {
  ...COMMON,
  set: 2,
  adopt: 2,
  spawnTo: 2,
  spawnMany: 2,
  walk: 3,
  throw: 1,
  wipe: 1,
};

test("what observers hear adds up to the graph, whatever they do meanwhile", PATIENT, () => {
  const samples = fc.tuple(
    upTo(40, actions(UNRULY)),
    upTo(120, fc.option(actions(UNRULY), { freq: 2 })),
    fc.nat(255),
  );
  forAll(samples, 300, ([script, reactions, features]) => {
    const { world, owes } = createScene();
    const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
    const pending = [...reactions];
    /** Assertions that failed inside callbacks, where another error might hide them. */
    const faults = [];
    const guarded = (verify) => (n) => {
      const { error } = attempt(() => verify(n));
      if (error) faults.push(error);
      const reaction = pending.pop();
      if (reaction) act(reaction);
    };
    const act = ([name, x, y]) => {
      const [a, b] = [pick(PEOPLE, x), pick(PEOPLE, y)];
      if (name === "link" || name === "unlink") owes[name](a, b);
      else if (name === "unlinkFrom" || name === "unlinkTo") owes[name](a);
      else if (name === "set") owes.link(a, b, { amount: x });
      else if (name === "destroy") world.destroy(a);
      else if (name === "adopt") childOf.link(a, b);
      else if (name === "spawn") world.spawn();
      else if (name === "spawnTo") world.spawn(owes.to(a), owes.to(b));
      else if (name === "spawnMany")
        world.spawnMany(
          2,
          world.prefab(owes.to(a)),
          guarded((e) => world.isAlive(e)),
        );
      else if (name === "walk") walk(x, b);
      else if (name === "throw") boom();
      else if (x % 4 === 0) world.clear();
      else owes.clear();
    };
    const walk = (x, e) => {
      const each = pick(
        [(f) => owes.eachFrom(e, f), (f) => owes.eachTo(e, f), (f) => owes.eachEdge(f)],
        x,
      );
      const due = visited(each);
      each(
        guarded((edge) =>
          ok(due.splice(0, due.indexOf(edge) + 1).length > 0 && owes.sourceOf(edge)),
        ),
      );
    };

    /** Each keeps a set from what it hears, which must end up equal to the truth. */
    const mirrors = [];
    const mirror = (onAdd, onRemove, truth) => {
      const heard = new Set(truth());
      onAdd(guarded((n) => ok(!heard.has(n) && heard.add(n))));
      onRemove(
        guarded((n) => {
          ok(heard.delete(n) && truth().includes(n));
          world.check();
        }),
      );
      mirrors.push(() => same(ascending(heard), truth()));
    };
    const pairs = () => range(1, 12).flatMap((a) => range(1, 12).map((b) => owes.find(a, b)));
    const edges = () => ascending(without(pairs(), NONE));
    const toOne = owes.to(1);
    const terms = [owes, not(owes), toOne, not(owes.to(2)), anyOf(toOne, owes.to(3))];
    const mirrorEdges = () =>
      mirror(
        (f) => owes.onLink(f),
        (f) => owes.onUnlink(f),
        edges,
      );
    const options = [
      ...terms.map(
        (term) => () =>
          mirror(
            (f) => world.onAdd(term, f),
            (f) => world.onRemove(term, f),
            () => [...world.query(term)],
          ),
      ),
      mirrorEdges,
      () => [mirrorEdges(), owes.onChange(guarded((edge) => owes.get(edge)))],
      () =>
        terms.forEach((term, i) => {
          const list = new List(world, `list${i}`, { where: [term] });
          mirrors.push(() => same(ascending(list), [...world.query(term)]));
        }),
    ];
    options.forEach((enable, i) => features & (1 << i) && enable());

    const EXPECTED = ["DEAD_ENTITY", "GRAPH_FULL", "RELATION_CYCLE", "WORLD_FULL"];
    for (const action of script) {
      const { error = BOOM } = attempt(() => act(action));
      if (faults.length > 0) throw faults[0];
      if (error !== BOOM && !(error instanceof HookworkError && EXPECTED.includes(error.code)))
        throw error;
      for (const verify of mirrors) verify();
      world.check();
    }
  });
});
