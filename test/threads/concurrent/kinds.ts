import { describe } from "vitest";
import { Epochs, HazardPointers, MichaelHashSet } from "../../../src/threads/index.js";
import { SplitListSet } from "../../../src/threads/index.js";
import { EllenTree, FeldmanHashSet } from "../../../src/threads/index.js";
import type {
  AttachOptions,
  ConcurrentOptions,
  ConcurrentSet,
} from "../../../src/threads/index.js";

export interface Kind {
  name: string;
  create(options: ConcurrentOptions): ConcurrentSet;
  attach(description: never, options?: AttachOptions): ConcurrentSet;
}

export const KINDS: Kind[] = [
  {
    name: "MichaelHashSet",
    create: (options) => new MichaelHashSet({ ...options, buckets: 3 }),
    attach: (description, options) => MichaelHashSet.attach(description, options),
  },
  {
    name: "MichaelHashSet of lazy lists",
    create: (options) => new MichaelHashSet({ ...options, buckets: 3, lists: "lazy" }),
    attach: (description, options) => MichaelHashSet.attach(description, options),
  },
  ...(["lock-free", "lazy"] as const).map((lists): Kind => ({
    name: `SplitListSet of ${lists} lists`,
    create: (options) => new SplitListSet({ ...options, lists }),
    attach: (description, options) => SplitListSet.attach(description, options),
  })),
  {
    name: "FeldmanHashSet",
    create: (options) => new FeldmanHashSet({ ...options, headBits: 1, arrayBits: 2 }),
    attach: (description, options) => FeldmanHashSet.attach(description, options),
  },
  {
    name: "EllenTree",
    create: (options) => new EllenTree(options),
    attach: (description, options) => EllenTree.attach(description, options),
  },
];

export type SetUp = (options?: Partial<ConcurrentOptions>) => {
  set: ConcurrentSet;
  disposed: number[];
};

/** Declares tests for every kind, with each reclaimer. */
export function describeEachKind(declare: (setUp: SetUp, kind: Kind) => void) {
  for (const kind of KINDS) {
    for (const Reclaimer of [Epochs, HazardPointers]) {
      describe(`${kind.name} with ${Reclaimer.name}`, () => {
        declare((options) => {
          const disposed: number[] = [];
          const dispose = (element: number) => void disposed.push(element);
          const reclaimer = new Reclaimer({ threads: 2, batch: 4 });
          return { set: kind.create({ capacity: 16, reclaimer, dispose, ...options }), disposed };
        }, kind);
      });
    }
  }
}
