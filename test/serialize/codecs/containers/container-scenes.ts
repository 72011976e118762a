import { Heap, HashSet, List, ForwardList, Treap, World } from "hookwork";
import type { Container, ContainerOptions, WorldOptions } from "hookwork";
import { expect } from "vitest";
import { LoadContext } from "../../../../src/serialize/model/codec.js";
import type { Sheets } from "../../../../src/serialize/model/sheet.js";
import { imageOf, loadImage } from "../../../../src/serialize/world-image.js";
import { coreOf } from "../../../../src/world/world.js";
import { range, visited } from "../../../support/collections.js";
import { attempt } from "../../../support/errors.js";
import { dataFor, defineData, type Kind } from "../../../support/kinds.js";
import { pick } from "../../../support/property.js";

/** A world with one container of a kind, tagged "subject". */
export function sceneOf(kind: Kind, options: ContainerOptions = {}, worldOptions?: WorldOptions) {
  const world = new World({ capacity: 200, ...worldOptions });
  const Data = defineData(world);
  const create = (tag: string, options: ContainerOptions = {}, other = kind) =>
    other.create(world, tag, Data, options);
  const container = create("subject", options);
  const add = (...xs: number[]) => xs.map((x) => world.spawn([Data, dataFor(x)], container));
  return { world, Data, container, create, add };
}
export type Scene = ReturnType<typeof sceneOf>;

export const isQueue = (container: Container) =>
  container instanceof Heap || container instanceof Treap;

/** All that can be seen of a container without changing it. */
export function lookAt(container: Container) {
  const members = [...container];
  const seen: Record<string, unknown> = { members, last: container.last() };
  if (isQueue(container)) seen.top = container.top();
  if ("keyOf" in container) {
    const keyed = container as HashSet<unknown>;
    seen.keys = members.map((e) => keyed.keyOf(e));
    seen.equals = members.map((e) => keyed.equalRange(keyed.keyOf(e)));
  }
  if (container instanceof HashSet) {
    seen.hashes = members.map((e) => container.hashOf(e));
    seen.buckets = range(0, container.bucketCount - 1).map((bucket) =>
      visited((visit) => container.eachInBucket(bucket, visit)),
    );
  }
  return seen;
}

export const popAll = (queue: Pick<Heap, "drain">) =>
  visited((visit) => queue.drain(Infinity, visit));

export const WEIGHTS = {
  spawn: 8,
  insert: 3,
  erase: 2,
  destroy: 2,
  set: 3,
  write: 4,
  update: 1,
  sync: 1,
  special: 3,
};
export type Operation = readonly [name: string, roll: number, x: number];

/** Applies operations, and returns what each gave or the code that it was refused with. */
export function play({ world, Data, container }: Scene, operations: readonly Operation[]) {
  const keyed = container as Partial<HashSet>;
  return operations.map(([name, roll, x]) => {
    const e = pick([...world.query(Data)], roll);
    const { value, error } = attempt(() => {
      if (name === "spawn" || e === undefined) return world.spawn([Data, dataFor(x)], container);
      if (name === "insert") return container.insert(e);
      if (name === "erase") return container.erase(e);
      if (name === "destroy") return world.destroy(e);
      if (name === "set") return world.set(e, Data, dataFor(x));
      if (name === "update") return keyed.update?.(e);
      if (name === "sync") return keyed.sync?.();
      if (name === "write") {
        const data = dataFor(x);
        [Data.x[e], Data.y[e], Data.name[e]] = [data.x, data.y, data.name];
      } else if (isQueue(container)) return container.pop();
      else if (container instanceof HashSet) container.rehash(x * 3);
      else if (container instanceof List || container instanceof ForwardList)
        container.pushFront(e);
    });
    if (error !== undefined) expect(error).toHaveProperty("code");
    return (error as { code: string } | undefined)?.code ?? value;
  });
}

/** What a scene does from now on. It uses the scene up. */
export function futureOf(scene: Scene, operations: readonly Operation[]) {
  const { world, container } = scene;
  world.check();
  const future = [lookAt(container), play(scene, operations), lookAt(container)];
  world.check();
  return [future, isQueue(container) && popAll(container)];
}

export const sheetsOfSubject = (world: World, image = imageOf(coreOf(world), "save")) =>
  image.sections.find(({ name }) => name === "subject")!.sheets;

/** Saves one world, edits the sheets of "subject", and loads that into another. */
export function transferEdited(from: World, to: World, edit: (sheets: Sheets) => unknown) {
  const image = imageOf(coreOf(from), "save");
  edit(sheetsOfSubject(from, image));
  loadImage(image, new LoadContext(coreOf(to), false));
}
