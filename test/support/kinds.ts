import { CustomContainer, f32, ForwardList, HashSet, Heap, List, str } from "hookwork";
import { SpatialHash, SpatialHash3D } from "hookwork";
import { AvlTree, RedBlackTree, ScapegoatTree, SortedList, SplayTree, Treap } from "hookwork";
import type { Container, ContainerOptions, World } from "hookwork";
import { describe } from "vitest";
import { sortedBy } from "./collections.js";
import { expectMembers } from "./members.js";
import { SortedArray, Tally } from "./structures.js";
import { checkedWorld } from "./worlds.js";

/** The one component that every keyed kind reads. Its fields all follow from one number. */
export const defineData = (world: World) => world.component("Data", { x: f32, y: f32, name: str });
export const dataFor = (x: number) => ({ x, y: -x, name: String(x).padStart(4, "0") });

export interface Kind {
  name: string;
  create(world: World, tag: string, Data: DataComponent, options: ContainerOptions): Container;
  /** Where a member with this number and `Data.x` is walked. Ties go by order of insertion. */
  rank(entity: number, x: number): number;
  /** Whether its members need `Data`. */
  isKeyed: boolean;
  /** Gives a member the last place, where the order can change. */
  moveLast?(container: Container, entity: number, setX: (x: number) => void): void;
}
type DataComponent = ReturnType<typeof defineData>;

const byNumber = { isKeyed: true, rank: (e: number) => e };
const byX = {
  isKeyed: true,
  rank: (_, x) => x,
  moveLast: (_, e, setX) => setX(1000 + e),
} satisfies Partial<Kind>;

/** Every kind of container. One entry here puts a new kind through the whole common suite. */
export const KINDS: Kind[] = [
  ...[List, ForwardList].map((Sequence): Kind => ({
    name: Sequence.name,
    create: (world, tag, _, options) => new Sequence(world, tag, options),
    isKeyed: false,
    rank: () => 0,
    moveLast: (list, e) => (list as List).pushBack(e),
  })),
  {
    name: "SpatialHash",
    create: (world, tag, { x, y }, options) =>
      new SpatialHash(world, tag, { position: [x, y], cellSize: 8, ...options }),
    ...byNumber,
  },
  {
    name: "Heap",
    create: (world, tag, { y }, options) => new Heap(world, tag, { priority: y, ...options }),
    ...byNumber,
  },
  {
    name: "CustomContainer with no order",
    create: (world, tag, Data, options) =>
      new CustomContainer(world, tag, { structure: new Tally(Data.x), reads: [Data], ...options }),
    ...byNumber,
  },
  {
    name: "CustomContainer with its own order",
    create: (world, tag, Data, options) =>
      new CustomContainer(world, tag, {
        structure: new SortedArray(Data.x),
        reads: [Data],
        ...options,
      }),
    ...byX,
  },
  {
    name: "HashSet with many equal keys",
    create: (world, tag, Data, options) =>
      new HashSet(world, tag, { key: (e) => Data.x[e] % 3, reads: [Data], ...options }),
    ...byNumber,
  },
  {
    name: "unique HashSet by two columns",
    create: (world, tag, { name, y }, options) =>
      new HashSet(world, tag, { key: [name, y], unique: true, ...options }),
    ...byNumber,
  },
  {
    name: "SpatialHash3D with a radius",
    create: (world, tag, { x, y }, options) =>
      new SpatialHash3D(world, tag, { position: [x, y, x], radius: x, cellSize: 8, ...options }),
    ...byNumber,
  },
  {
    name: "Treap by number",
    create: (world, tag, { y }, options) => new Treap(world, tag, { priority: y, ...options }),
    ...byNumber,
  },
  {
    name: "Treap by a number column",
    create: (world, tag, { x, y }, options) =>
      new Treap(world, tag, { key: x, priority: y, ...options }),
    ...byX,
  },
  {
    name: "unique Treap by a string column",
    create: (world, tag, { name, x }, options) =>
      new Treap(world, tag, { key: name, priority: x, unique: true, ...options }),
    ...byX,
  },
  {
    name: "Treap by functions and a comparator",
    create: (world, tag, Data, options) =>
      new Treap(world, tag, {
        key: (e) => [Data.y[e]],
        priority: () => 0,
        reads: [Data],
        compare: ([a], [b]) => b - a,
        ...options,
      }),
    ...byX,
  },
  ...[SortedList, RedBlackTree, SplayTree, ScapegoatTree].map((Ordered): Kind => ({
    name: Ordered.name,
    create: (world, tag, { x }, options) => new Ordered(world, tag, { key: x, ...options }),
    ...byX,
  })),
  {
    name: "unique AvlTree by two columns",
    create: (world, tag, { name, y }, options) =>
      new AvlTree(world, tag, { key: [name, y], unique: true, ...options }),
    ...byX,
  },
];

/** A checked world with one container of a kind, tagged "subject". */
function createScene(kind: Kind, options: ContainerOptions = {}) {
  const world = checkedWorld();
  const Data = defineData(world);
  const create = (tag: string, options: ContainerOptions = {}, other = kind) =>
    other.create(world, tag, Data, options);
  const container = create("subject", options);
  let serial = 0;

  /** A part with a key of its own, in no step with the entities' numbers. */
  const data = () => [Data, dataFor((++serial * 37) % 101)] as const;
  const spawn = (...parts: Parameters<World["spawn"]>) => world.spawn(data(), ...parts);
  /** The order in which the kind walks entities that were inserted in this order. */
  const inOrder = (inserted: number[]) => sortedBy(inserted, (e) => kind.rank(e, Data.x[e]));

  return {
    world,
    Data,
    container,
    create,
    data,
    spawn,
    inOrder,
    /** Inserts new entities, highest number first, and returns them in the container's order. */
    fill(count: number, into = container) {
      const entities = Array.from({ length: count }, () => spawn()).reverse();
      for (const e of entities) into.insert(e);
      return inOrder(entities);
    },
    moveLast: (e: number) => kind.moveLast?.(container, e, (x) => world.set(e, Data, dataFor(x))),
    /** Expects these members in this order, in a sound world. */
    holds(members: number[], subject = container) {
      world.check();
      expectMembers(subject, members);
    },
  };
}

export type SetUp = (options?: ContainerOptions) => ReturnType<typeof createScene>;

/** Declares the same tests for every kind of container. */
export function describeEachKind(declare: (setUp: SetUp, kind: Kind) => void) {
  for (const kind of KINDS) {
    describe(kind.name, () => declare((options) => createScene(kind, options), kind));
  }
}
