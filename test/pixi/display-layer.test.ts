import { createGame, xsAt } from "./game.js";
import fc from "fast-check";
import { load, restore, save, snapshot } from "hookwork";
import { Container, Graphics, GraphicsContext, Sprite, Texture } from "pixi.js";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../support/property.js";

test("a view is made by the first update that shows its entity, and destroyed with it", () => {
  const { world, spawn, displays } = createGame();
  let made = 0;
  const create = () => (made++, new Container({ children: [new Container()] }));
  const layer = displays({ create });
  world.destroy(spawn());
  const e = spawn();
  expect(layer.get(e)).toBeUndefined();
  layer.update();
  layer.update();
  const view = layer.get(e);
  const [child] = view.children;
  world.destroy(e);
  expect(layer.get(e)).toBeUndefined();
  layer.update();
  expect([made, view.destroyed, child.destroyed]).toEqual([1, true, true]);
});

test("children that a view's own destroy takes away are spared, as Pixi spares them", () => {
  const { spawn, displays } = createGame();
  const stage = new Container();
  const children = [new Container(), new Container(), new Container(), new Container()];
  const [moved, inserted, pooled] = children;
  class Ship extends Container {
    override destroy(options) {
      stage.addChild(moved);
      stage.addChildAt(inserted, 0);
      this.removeChild(pooled);
      super.destroy(options);
    }
  }
  const layer = displays({ create: () => new Ship({ children }) });
  spawn();
  layer.update();
  layer.close();
  expect(children.map(({ destroyed }) => destroyed)).toEqual([false, false, false, true]);
});

test("a view that puts off its own destruction keeps its children", () => {
  const { spawn, displays } = createGame();
  const child = new Container();
  const fading = Object.assign(new Container({ children: [child] }), { destroy() {} });
  const layer = displays({ create: () => fading });
  spawn();
  layer.update();
  layer.close();
  expect([child.destroyed, child.parent]).toEqual([false, fading]);
});

test("it writes the properties that the options name, and leaves the rest", () => {
  const { Body, spawn, displays } = createGame();
  const create = () => new Container({ scale: 3, rotation: 1, alpha: 0.25, tint: 0xff });
  const named = { scale: Body.size, rotation: 2, alpha: Body.fade, tint: Body.colour };
  const e = spawn({ size: 4, fade: 0.5, colour: 0xff123456 });
  const looks = [displays({ create }), displays({ create, ...named })].map((layer) => {
    layer.update();
    const { scale, rotation, alpha, tint } = layer.get(e);
    return [scale.x, scale.y, rotation, alpha, tint];
  });
  expect(looks).toEqual([
    [3, 3, 1, 0.25, 0xff],
    [4, 4, 2, 0.5, 0x123456],
  ]);
});

test("a view that is left out is hidden and kept, and one that the user hid stays hidden", () => {
  const { spawn, displays } = createGame();
  let isShown = true;
  const layer = displays({ filter: () => isShown });
  const entities = [spawn(), spawn()];
  layer.update();
  const views = entities.map((e) => layer.get(e));
  views[1].visible = false;
  const visibleWhen = (show) => ((isShown = show), layer.update(), views.map((v) => v.visible));
  expect(visibleWhen(false)).toEqual([false, false]);
  expect(visibleWhen(true)).toEqual([true, false]);
  expect(layer.get(1)).toBe(views[0]);
});

test("dispose can pool a view, hidden or not, for create to reuse in the same update", () => {
  const { world, Body, spawn, displays } = createGame();
  const pool = [];
  const layer = displays({
    create: () => pool.pop() ?? new Container(),
    dispose: (view) => pool.push(view),
  });
  const e = spawn();
  layer.update();
  const view = layer.get(e);
  Body.x[e] = NaN;
  layer.update();
  world.destroy(e);
  spawn({ x: 5 });
  expect(xsAt(layer)).toEqual([5]);
  expect(layer.get(e)).toBe(view);
});

test("a create that throws costs only its own entity, and is tried again", () => {
  const { spawn, displays } = createGame();
  let faulty = 2;
  const layer = displays({ create: (e) => (e === faulty ? boom() : new Container()) });
  for (const x of [1, 2, 3]) spawn({ x });
  expectBoom(() => layer.update());
  expect(layer.size).toBe(2);
  faulty = 0;
  expect(xsAt(layer)).toEqual([1, 3, 2]);
});

test("a dispose that throws is called once for each view, in update and in close", () => {
  const { world, spawn, displays } = createGame();
  const disposed = [];
  const layer = displays({ dispose: (_view, e) => (disposed.push(e), boom()) });
  for (const x of [1, 2, 3, 4]) spawn({ x });
  layer.update();
  world.destroy(1);
  world.destroy(3);
  expectBoom(() => layer.update());
  expect(xsAt(layer)).toEqual([2, 4]);
  expectBoom(() => layer.close());
  expect(disposed.sort()).toEqual([1, 2, 3, 4]);
  expect(layer.root.destroyed).toBe(true);
});

test("a view's own graphics contexts go with it, and a shared one stays", () => {
  const { world, spawn, displays } = createGame();
  const graphics = [new Graphics(), new Graphics(new GraphicsContext())];
  const contexts = graphics.map(({ context }) => context);
  const layer = displays({ create: () => new Container({ children: graphics }) });
  spawn();
  layer.update();
  world.clear();
  layer.update();
  expect(contexts.map(({ destroyed }) => destroyed)).toEqual([true, false]);
});

test.each([
  [true, true],
  [{ children: true, texture: true }, true],
  [{ children: true }, false],
])("destroying the stage with %o destroys each view once, in that way", (options, isGone) => {
  const { spawn, displays } = createGame();
  const texture = new Texture();
  const layer = displays({ create: () => new Sprite(texture) });
  const stage = new Container({ children: [layer.root] });
  const entities = [spawn(), spawn()];
  layer.update();
  const views = entities.map((e) => layer.get(e));
  stage.destroy(options);
  expect([...views, texture].map(({ destroyed }) => destroyed)).toEqual([true, true, isGone]);
});

test.each(["the stage", "a view"])("views that dispose keeps outlive %s above them", (above) => {
  const { spawn, displays } = createGame();
  const pool = [];
  const inner = displays({ dispose: (view) => pool.push(view) });
  const outer = displays({ create: () => inner.root });
  spawn();
  inner.update();
  if (above === "a view") outer.update();
  else new Container({ children: [inner.root] }).destroy({ children: true });
  outer.close();
  expect(pool.map(({ destroyed }) => destroyed)).toEqual([false]);
});

test("a view that the user destroys is made anew", () => {
  const { spawn, displays } = createGame();
  const layer = displays();
  const e = spawn({ x: 3 });
  layer.update();
  layer.get(e).destroy();
  expect(xsAt(layer)).toEqual([3]);
});

test("a number that a callback reuses within an update gets a view of its own", () => {
  const { world, spawn, displays } = createGame();
  let isArmed = false;
  const paint = (_view, e) => isArmed && e === 1 && world.destroy(2) && spawn({ x: 9 });
  const layer = displays({ paint });
  spawn();
  spawn();
  layer.update();
  const old = layer.get(2);
  isArmed = true;
  expect(xsAt(layer)).toEqual([0, 9]);
  expect(old.destroyed).toBe(true);
});

test("create must give a display object of its own", () => {
  const { spawn, displays } = createGame();
  spawn();
  spawn();
  const one = new Container();
  expectError(() => displays({ create: undefined }), "INVALID_ARGUMENT", "create");
  expectError(() => displays({ dispose: 1 }), "INVALID_ARGUMENT", "dispose");
  expectError(() => displays({ create() {} }).update(), "INVALID_ARGUMENT", "entity 1");
  const shared = displays({ create: () => one });
  expectError(() => shared.update(), "INVALID_ARGUMENT", "entity 2 is already that of entity 1");
  const added = displays({ create: () => added.root.addChild(new Container()) });
  expectError(() => added.update(), "INVALID_ARGUMENT", "already a child of the layer's root");
});

const moves = { spawn: 8, destroy: 4, update: 6, step: 2, mark: 2, restore: 3, load: 1, clear: 1 };

test("through any history, a view is its own entity's, and is disposed of once", PATIENT, () => {
  forAll(upTo(60, fc.tuple(weighted(moves), die)), 200, (history) => {
    const { world, Body, bodies, spawn, displays } = createGame();
    // An entity's `colour` is a serial number, which no restore gives out again.
    let serial = 0;
    let saved = snapshot(world);
    const open = new Set();
    /** The views of the entities that have been alive ever since their views were made. */
    let kept = new Map();
    const layer = displays({
      create(e) {
        const view = new Container({ label: String(Body.colour[e]) });
        open.add(view);
        return view;
      },
      dispose: (view) => expect(open.delete(view)).toBe(true),
    });
    const actions = {
      spawn: () => spawn({ colour: ++serial }),
      destroy: (roll) => bodies.size > 0 && world.destroy(pick([...bodies], roll)),
      step: () => world.step(1),
      mark: () => (saved = snapshot(world)),
      restore: () => restore(world, saved),
      load: () => (load(world, save(world)), (saved = snapshot(world)), kept.clear()),
      clear: () => world.clear(),
      update() {
        layer.update();
        for (const e of bodies) {
          expect(layer.get(e).label).toBe(String(Body.colour[e]));
          if (kept.has(Body.colour[e])) expect(layer.get(e)).toBe(kept.get(Body.colour[e]));
          kept.set(Body.colour[e], layer.get(e));
        }
        expect([open.size, layer.root.children.length]).toEqual([bodies.size, bodies.size]);
      },
    };
    for (const [move, roll] of history) {
      actions[move](roll);
      const alive = new Set([...bodies].map((e) => Body.colour[e]));
      kept = new Map([...kept].filter(([colour]) => alive.has(colour)));
    }
    layer.close();
    expect(open.size).toBe(0);
  });
});
