import { act, cleanup, render } from "@testing-library/react";
import { entity, f32, fixedArray, List, object, RedBlackTree, Relation } from "hookwork";
import { resource, str, u32, u8, World } from "hookwork";
import { WorldProvider } from "hookwork/react";
import { Fragment } from "react";
import { afterEach, beforeEach, vi } from "vitest";

export function createGame() {
  const world = new World({ capacity: 100 });
  const Unit = world.component("Unit", { health: f32(10), name: str });
  const Gear = world.component("Gear", {
    tint: fixedArray(u8, 3),
    foe: entity,
    items: object<string[]>(() => [], { copy: (items) => [...items], encode: (items) => items }),
  });
  return {
    world,
    Unit,
    Gear,
    Frozen: world.component("Frozen"),
    line: new List(world, "line"),
    ranking: new RedBlackTree(world, "ranking", { key: Unit.health, where: [] }),
    childOf: new Relation(world, "childOf"),
    match: resource(world, "Match", { score: u32, hero: entity, wins: fixedArray(u8, 2) }),
    step: () => act(() => world.step(1)),
  };
}

/** Animation frames that come only when a test says so. */
export function fakeFrames() {
  const pending = new Map<number, () => void>();
  let count = 0;
  beforeEach(() => {
    vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", true);
    vi.stubGlobal("requestAnimationFrame", (call) => (pending.set(++count, call), count));
    vi.stubGlobal("cancelAnimationFrame", (id) => pending.delete(id));
  });
  afterEach(() => {
    cleanup();
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
  });
  const frame = () =>
    act(() => {
      for (const [id, call] of [...pending]) if (pending.delete(id)) call();
    });
  return { pending, frame };
}

/** Mounts a component that calls `hook`, and lists what it got in each render. */
export function watch<Value>(world: World, hook: (arg) => Value, arg?, Mode = Fragment) {
  const renders: Value[] = [];
  function Probe(props) {
    renders.push(hook(props.arg));
    return null;
  }
  const tree = (world, arg) => (
    <Mode>
      <WorldProvider world={world}>
        <Probe arg={arg} />
      </WorldProvider>
    </Mode>
  );
  const { rerender, unmount } = render(tree(world, arg));
  return { renders, unmount, pass: (arg?, other = world) => rerender(tree(other, arg)) };
}
