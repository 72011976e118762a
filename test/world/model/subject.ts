import { anyOf, entity, f32, Hook, List, not, Relation, SpatialHash, Treap, World } from "hookwork";
import { boom } from "../../support/errors.js";
import { CURSED_RANK, SETS, type SetSpec, type TermSpec } from "./blueprint.js";

/** The blueprint in a real world, with one method for each operation. */
export class Subject {
  readonly world: World;
  /** The components, containers, relations and queries, by name. */
  readonly sets = {};
  private readonly hook: Hook;

  /** `padding` unused components come first, which moves the rest across words of 32. */
  constructor(capacity: number, padding: number, disposerFor: (name: string) => undefined) {
    this.world = new World({ capacity });
    this.hook = new Hook(this.world, "shared");
    for (let i = 0; i < padding; i++) this.world.component(`padding ${i}`);
    for (const [name, spec] of Object.entries(SETS)) {
      this.sets[name] = this.define(name, spec, disposerFor);
    }
  }

  spawn = (components, containers) => this.world.spawn(...this.parts(components, containers));
  destroy = (e) => this.world.destroy(e);
  destroyAll = (name) => this.sets[name].destroyAll();
  clearWorld = () => this.world.clear();
  add = (e, name, values) => this.world.add(e, this.sets[name], values);
  set = (e, name, values) => this.world.set(e, this.sets[name], values);
  remove = (e, name) => this.world.remove(e, this.sets[name]);
  insert = (name, e) => this.sets[name].insert(e);
  insertBefore = (name, at, e) => this.sets[name].insertBefore(at, e);
  erase = (name, e) => this.sets[name][SETS[name].policy ? "unlink" : "erase"](e);
  link = (name, e, target) => this.sets[name].link(e, target);

  spawnMany(count, components, containers, init?: (entity: number) => void) {
    const prefab = this.world.prefab(...this.parts(components, containers));
    this.world.spawnMany(count, prefab, (e, i) => {
      if (components.Life) this.sets.Life.rank[e] = 20 + i;
      init?.(e);
    });
  }

  has(name: string, e: number) {
    const set = this.sets[name];
    return SETS[name].kind === "query" ? set.has(e) : this.world.has(e, set);
  }

  private parts(components: Record<string, object>, containers: string[]) {
    return [
      ...containers.map((name) => this.sets[name]),
      ...Object.entries(components).map(([name, values]) => [this.sets[name], values]),
    ];
  }

  private term = (spec: TermSpec) => {
    if (typeof spec === "string") return this.sets[spec];
    return "not" in spec ? not(this.term(spec.not)) : anyOf(...spec.anyOf.map(this.term));
  };

  private define(name: string, spec: SetSpec, disposerFor) {
    const { world } = this;
    const { Position, Life } = this.sets;
    const where = spec.where?.map(this.term);
    const hook = spec.isOnSharedHook ? this.hook : undefined;
    const options = { where, hook, mode: spec.isSafe ? "safe" : undefined };
    switch (spec.kind) {
      case "component": {
        const fields = Object.entries(spec.defaults);
        const schema = fields.map(([key, value]) => [key, key === "target" ? entity : f32(value)]);
        return world.component(name, Object.fromEntries(schema), { dispose: disposerFor(name) });
      }
      case "list":
        return new List(world, name, options);
      case "grid":
        return new SpatialHash(world, name, {
          position: [Position.x, Position.y],
          cellSize: 2,
          ...options,
        });
      case "treap": {
        const key = (e) => (Life.rank[e] === CURSED_RANK ? boom() : Life.rank[e]);
        const keys = spec.isUnique ? { key, reads: [Life], unique: true } : { key: Life.rank };
        return new Treap(world, name, { priority: Life.due, ...keys, ...options });
      }
      case "relation":
        return new Relation(world, name, { onTargetDestroyed: spec.policy });
      case "query":
        return world.query(...where);
    }
  }
}
