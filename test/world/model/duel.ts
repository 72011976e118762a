import { deepStrictEqual, equal, ok } from "node:assert";
import { HookworkError, NONE } from "hookwork";
import { ascending, range, visited } from "../../support/collections.js";
import { attempt, BOOM, boom } from "../../support/errors.js";
import { NAMES, SETS } from "./blueprint.js";
import { Ledger } from "./ledger.js";
import { Model, Refusal } from "./model.js";

/** A real world and the model, which are given the same calls and must agree after each. */
export class Duel {
  readonly model: Model;
  readonly ledger: Ledger;
  /** What the one system of the world does, while a step is being played. */
  inStep: (() => void) | undefined;
  /** Every handle that was made, with the entity that it should resolve to. */
  private readonly handles = new Map<number, number>();

  constructor(layout) {
    this.model = new Model(layout.capacity);
    this.ledger = new Ledger(layout);
  }

  /** Makes one call on both sides. With `isTrapped`, every observer and disposer throws. */
  call(method: string, args: unknown[], isTrapped = false) {
    const { model, ledger } = this;
    const expected = attempt(() => model.call(method, args));
    let callbacks = 0;
    ledger.react = () => ++callbacks && isTrapped && boom();
    const actual = attempt(() =>
      method === "spawnMany" ? ledger.spawnMany(args) : ledger.subject[method](...args),
    );
    ledger.react = () => {};
    const call = `${method}(${JSON.stringify(args)})`;
    if (expected.error instanceof Refusal) {
      ok(actual.error instanceof HookworkError || actual.error === BOOM, `${call} should throw`);
      if (method !== "spawnMany") equal(callbacks, 0, `${call} failed, yet called back`);
    } else {
      const outcome = isTrapped && callbacks > 0 ? { error: BOOM } : expected;
      deepStrictEqual({ call, ...actual }, { call, ...outcome });
    }
    this.compare();
  }

  compare() {
    const { model, ledger } = this;
    const { world } = ledger.subject;
    const living = ascending(model.fields.keys());
    const alive = range(0, world.capacity + 1).filter((e) => world.isAlive(e));
    deepStrictEqual([world.size, alive], [living.length, living]);
    for (const name of NAMES) this.compareSet(name, living);
    this.compareHandles(living);
    for (const name in ledger.arrivals) equal(ledger.arrivals[name], model.arrivals[name], name);
    ledger.verify();
    world.check();
  }

  private compareSet(name: string, living: number[]) {
    const { model } = this;
    const { world, sets } = this.ledger.subject;
    const { kind, defaults } = SETS[name];
    const set = sets[name];
    const agree = (actual, expected) => deepStrictEqual({ [name]: actual }, { [name]: expected });
    if (kind === "relation") {
      agree(
        living.map((e) => visited((visit) => set.each(e, visit))),
        living.map((e) => model.membersOf(name, e)),
      );
    } else if (kind === "component") {
      const members = model.membersOf(name);
      agree([...world.query(set)], members);
      for (const field in defaults) {
        agree(
          members.map((e) => set[field][e]),
          members.map((e) => model.fields.get(e)[field]),
        );
      }
    } else agree([...set], model.membersOf(name));
  }

  private compareHandles(living: number[]) {
    const { world } = this.ledger.subject;
    for (const [handle, e] of this.handles) if (!living.includes(e)) this.handles.set(handle, NONE);
    for (const e of living) {
      if (!this.handles.has(world.handle(e))) this.handles.set(world.handle(e), e);
      equal(this.handles.get(world.handle(e)), e, "a handle was used twice");
    }
    for (const [handle, e] of this.handles) equal(world.resolve(handle), e);
  }
}
