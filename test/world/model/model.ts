import { sortedBy } from "../../support/collections.js";
import { CURSED_RANK, matches, NAMES, namesOf, SETS } from "./blueprint.js";

/** One entity's stay at one place in a set. A move makes a new one. */
export interface Stay {
  entity: number;
  /** When it began. No two stays share this. */
  since: number;
  target?: number;
}

export class Refusal extends Error {}

function refuseIf(isFaulty: unknown) {
  if (isFaulty) throw new Refusal();
}

/**
 * The contract, in arrays and maps. It has the methods of `Subject`, and throws a `Refusal` where
 * that should throw. Its arrays and records are replaced, never changed, so undoing is easy.
 */
export class Model {
  private stays: Record<string, Stay[]> = Object.fromEntries(NAMES.map((name) => [name, []]));
  /** The fields of all components of each living entity. */
  fields = new Map<number, Record<string, number>>();
  /** How many times an entity has joined each set. */
  arrivals = Object.fromEntries(NAMES.map((name) => [name, 0]));
  private held: number[] = [];
  private holds = 0;
  private clock = 0;

  constructor(readonly capacity: number) {}

  /** Runs a method, all or nothing. */
  call(method: string, args: unknown[]) {
    const { stays, fields, arrivals, held } = this;
    Object.assign(this, { stays: { ...stays }, fields: new Map(fields) });
    try {
      const result = this[method](...args);
      this.arrivals = Object.fromEntries(
        NAMES.map((name) => {
          const isNew = ({ entity }) => !stays[name].some((old) => old.entity === entity);
          return [name, arrivals[name] + this.stays[name].filter(isNew).length];
        }),
      );
      return result;
    } catch (error) {
      Object.assign(this, { stays, fields, held });
      throw error;
    }
  }

  /** Runs a step or a walk, during which no freed number is reused. */
  holding(body: () => void) {
    this.holds++;
    try {
      body();
    } finally {
      if (--this.holds === 0) this.held = [];
    }
  }

  /** The stays of a set, in the order that it is walked. */
  inOrder(name: string) {
    const { kind } = SETS[name];
    if (kind === "list" || kind === "relation") return this.stays[name];
    return sortedBy(this.stays[name], ({ entity: e }) =>
      kind === "treap" ? this.fields.get(e).rank : e,
    );
  }

  has = (name: string, e: number) => this.stays[name].some((stay) => stay.entity === e);

  membersOf = (name: string, target?: number) =>
    this.inOrder(name)
      .filter((stay) => target === undefined || stay.target === target)
      .map((stay) => stay.entity);

  spawn(components: Record<string, object>, containers: string[]) {
    for (const values of Object.values(components)) this.checkValues(values);
    let e = 1;
    while (this.fields.has(e) || this.held.includes(e)) e++;
    refuseIf(e > this.capacity);
    this.fields.set(e, {});
    for (const [name, values] of Object.entries(components)) this.give(e, name, values);
    for (const name of containers) if (!SETS[name].where && !this.has(name, e)) this.enter(name, e);
    this.settle(e, []);
    refuseIf(containers.some((name) => SETS[name].where && !this.has(name, e)));
    return e;
  }

  spawnMany(count: number, components: Record<string, object>, containers: string[]) {
    for (const values of Object.values(components)) this.checkValues(values);
    for (let i = 0; i < count; i++) {
      const Life = components.Life && { Life: { ...components.Life, rank: 20 + i } };
      this.spawn({ ...components, ...Life }, containers);
    }
  }

  destroy(e: number) {
    if (!this.fields.has(e)) return false;
    this.kill([e]);
    return true;
  }

  destroyAll(name: string) {
    this.kill(this.membersOf(name));
  }

  clearWorld() {
    for (const e of [...this.fields.keys()]) this.bury(e);
  }

  add(e: number, name: string, values: object) {
    if (this.has(name, e)) return this.set(e, name, values);
    this.checkValues(values);
    this.change(e, () => this.give(e, name, values));
  }

  set(e: number, name: string, values: object) {
    refuseIf(!this.has(name, e));
    this.checkValues(values);
    const { rank } = this.fields.get(e);
    this.fields.set(e, { ...this.fields.get(e), ...values });
    if (rank === this.fields.get(e).rank) return;
    for (const treap of namesOf("treap")) if (this.leave(treap, e)) this.enter(treap, e);
  }

  remove(e: number, name: string) {
    return this.change(e, () => this.leave(name, e));
  }

  insert(name: string, e: number) {
    refuseIf(this.has(name, e) && SETS[name].isSafe);
    if (this.has(name, e)) return e;
    refuseIf(!this.fields.has(e) || !this.admits(name, e));
    return this.holderOfKey(name, e) ?? this.change(e, () => (this.enter(name, e), e));
  }

  insertBefore(name: string, at: number, e: number) {
    refuseIf((at !== 0 && !this.has(name, at)) || (this.has(name, e) && SETS[name].isSafe));
    const members = this.membersOf(name);
    const next = at === e ? members[members.indexOf(e) + 1] : at;
    this.change(e, () => {
      this.leave(name, e);
      this.enter(name, e, { before: next });
    });
  }

  erase(name: string, e: number) {
    return this.has(name, e) && this.remove(e, name);
  }

  link(name: string, e: number, target: number) {
    refuseIf(!this.fields.has(target));
    for (let at = target; at; at = this.stays[name].find((stay) => stay.entity === at)?.target) {
      refuseIf(at === e);
    }
    this.change(e, () => {
      this.leave(name, e);
      this.enter(name, e, { target });
    });
  }

  private checkValues({ target }: { target?: number }) {
    refuseIf(target && !this.fields.has(target));
  }

  private give(e: number, name: string, values: object) {
    this.fields.set(e, { ...this.fields.get(e), ...SETS[name].defaults, ...values });
    this.enter(name, e);
  }

  private admits(name: string, e: number) {
    const { needs, where = [] } = SETS[name];
    const has = (other: string) => this.has(other, e);
    return (!needs || has(needs)) && where.every((term) => matches(term, has));
  }

  private holderOfKey(name: string, e: number) {
    if (!SETS[name].isUnique) return undefined;
    const { rank } = this.fields.get(e);
    refuseIf(rank === CURSED_RANK);
    return this.membersOf(name).find((other) => this.fields.get(other).rank === rank);
  }

  private enter(name: string, entity: number, { before = 0, target = 0 } = {}) {
    refuseIf(!this.admits(name, entity) || this.holderOfKey(name, entity));
    if (SETS[name].isOnSharedHook) {
      for (const other of NAMES) if (SETS[other].isOnSharedHook) this.leave(other, entity);
    }
    const stays = this.stays[name];
    const at = before ? stays.findIndex((stay) => stay.entity === before) : stays.length;
    this.stays[name] = stays.toSpliced(at, 0, { entity, since: this.clock++, target });
  }

  private leave(name: string, e: number) {
    if (!this.has(name, e)) return false;
    this.stays[name] = this.stays[name].filter((stay) => stay.entity !== e);
    return true;
  }

  /** Makes one change to a living entity, with all that follows from it. */
  private change<Result>(e: number, edit: () => Result) {
    refuseIf(!this.fields.has(e));
    const admitted = NAMES.filter((name) => this.admits(name, e));
    const result = edit();
    this.settle(e, admitted);
    return result;
  }

  private settle(e: number, admittedBefore: string[]) {
    for (const name of NAMES) {
      if (!this.admits(name, e)) this.leave(name, e);
      else if (SETS[name].where && !admittedBefore.includes(name)) this.enter(name, e);
    }
  }

  private kill(roots: number[]) {
    const doomed = new Set(roots);
    for (const e of doomed) for (const child of this.membersOf("childOf", e)) doomed.add(child);
    for (const e of doomed) {
      refuseIf(this.has("pinned", e));
      refuseIf(this.membersOf("rents", e).some((tenant) => !doomed.has(tenant)));
    }
    for (const e of doomed) this.bury(e);
  }

  private bury(e: number) {
    for (const name of NAMES) this.leave(name, e);
    this.fields.delete(e);
    if (this.holds > 0) this.held = [...this.held, e];
    for (const name of namesOf("relation")) {
      for (const member of this.membersOf(name, e)) this.erase(name, member);
    }
    for (const [other, fields] of this.fields) {
      if (fields.target === e) this.fields.set(other, { ...fields, target: 0 });
    }
  }
}
