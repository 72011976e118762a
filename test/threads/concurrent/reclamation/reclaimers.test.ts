import { expect, onTestFinished, test, vi } from "vitest";
import { EpochGuard } from "../../../../src/threads/concurrent/reclamation/epoch-guard.js";
import { HazardGuard } from "../../../../src/threads/concurrent/reclamation/hazard-guard.js";
import { guardOf } from "../../../../src/threads/concurrent/reclamation/reclaimers.js";
import {
  Epochs,
  HazardPointers,
  MichaelHashSet,
  type Reclaimer,
} from "../../../../src/threads/index.js";
import { range } from "../../../support/collections.js";
import { expectError } from "../../../support/errors.js";

/** A set that holds element 1, in node 1. */
function setUp(reclaimer: Reclaimer) {
  const disposed: number[] = [];
  const set = new MichaelHashSet({ capacity: 4, reclaimer, dispose: (e) => void disposed.push(e) });
  set.insert(1, 1);
  return { set, disposed };
}

/** A second guard on the same words stands for another thread, stalled while it reads node 1. */
function stall(reclaimer: Reclaimer) {
  const Guard = reclaimer instanceof Epochs ? EpochGuard : HazardGuard;
  const guard = new Guard(guardOf(reclaimer).domain);
  guard.join();
  guard.enter();
  guard.protect(0, 1);
  return guard;
}

test("nothing is disposed of until the outermost read section ends", () => {
  const epochs = new Epochs();
  const { set, disposed } = setUp(epochs);
  epochs.read(() => {
    epochs.read(() => set.erase(1));
    epochs.flush();
    expect(disposed).toEqual([]);
    expectError(() => epochs.synchronize(), "DEADLOCK");
  });
  epochs.synchronize();
  expect(disposed).toEqual([1]);
});

test("synchronize times out while another thread reads", () => {
  const epochs = new Epochs({ timeout: 1 });
  const reader = stall(epochs);
  expectError(() => epochs.synchronize(), "LOCK_TIMEOUT");
  reader.exit();
  epochs.synchronize();
});

test("a thread that has no document and may not sleep, as in a worklet, spins instead", () => {
  const wait = vi.spyOn(Atomics, "wait").mockImplementation(() => {
    throw new TypeError("Atomics.wait cannot be called in this context");
  });
  onTestFinished(() => wait.mockRestore());
  const epochs = new Epochs({ timeout: 20 });
  stall(epochs);
  expectError(() => epochs.synchronize(), "LOCK_TIMEOUT");
});

test("with hazard pointers, a stalled thread holds back only what it reads", () => {
  const hazards = new HazardPointers();
  const { set, disposed } = setUp(hazards);
  const reader = stall(hazards);
  for (const i of range(2, 3000)) set.update(1, i);
  hazards.flush();
  expect([disposed.length, disposed.includes(1)]).toEqual([2998, false]);
  reader.exit();
  hazards.flush();
  expect(disposed.at(-1)).toBe(1);
});

test("with hazard pointers, busy threads need not all let go of a node at the same moment", () => {
  const hazards = new HazardPointers();
  const { set, disposed } = setUp(hazards);
  const [first, second] = [stall(hazards), stall(hazards)];
  set.erase(1);
  first.exit();
  hazards.flush();
  expect(disposed).toEqual([]);
  // Its next section still shows the hazard of the last.
  first.enter();
  second.exit();
  hazards.flush();
  expect(disposed).toEqual([1]);
});

test("containers share a thread's slot, which is free once all have detached", () => {
  const epochs = new Epochs({ threads: 1 });
  for (const { set } of [setUp(epochs), setUp(epochs)]) {
    expectError(() => stall(epochs), "TOO_MANY_THREADS");
    set.detach();
  }
  stall(epochs);
});
