// @vitest-environment happy-dom
import { act } from "@testing-library/react";
import { checksum, load, restore, save, snapshot } from "hookwork";
import { useMembers, useQuery, useSize } from "hookwork/react";
import { expect, test } from "vitest";
import { describeEachKind } from "../support/kinds.js";
import { fakeFrames, watch } from "./harness.js";

const { frame } = fakeFrames();

describeEachKind((setUp, { name }) => {
  const kept = name.startsWith("Custom") ? { rewind: "rebuild" } : {};
  test.each([false, true])("hooks follow it, and change nothing (transient: %s)", (transient) => {
    const { world, container, fill } = setUp({ transient, ...(transient ? {} : kept) });
    const members = fill(6);
    const [before, saved, sum] = [snapshot(world), save(world), checksum(world)];
    const { renders } = watch(world, () => [
      useMembers(container),
      useMembers(container, { reversed: true, limit: 4 }),
      useQuery(container),
      useSize(container),
    ]);
    function shows(list: number[]) {
      frame();
      const ascending = list.toSorted((a, b) => a - b);
      expect(renders.at(-1)).toEqual([list, list.toReversed().slice(0, 4), ascending, list.length]);
    }
    shows(members);
    expect(checksum(world)).toBe(sum);
    world.destroy(members[2]);
    shows(members.toSpliced(2, 1));
    act(() => restore(world, before));
    shows(transient ? [] : members);
    world.clear();
    shows([]);
    act(() => void load(world, saved));
    shows(transient ? [] : members);
  });
});
