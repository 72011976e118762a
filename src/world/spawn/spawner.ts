import { LONG_RUN } from "../../algorithms/bits.js";
import { copyComponents, copyObjects } from "./clone.js";
import type { Core } from "../core.js";
import { ALIVE, DYING, SPAWNING } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import { ChildQueue } from "./family.js";
import type { PlainPrefabWriter } from "./plain-writer.js";
import { assemble, type Assembly } from "./parts.js";
import type { PrefabTemplate } from "./prefab.js";
import type { SpawnDestination } from "../membership/watchers.js";
import type { Store } from "../components/store.js";
import type { Given } from "../components/table.js";

export type Initialiser = (entity: Entity, index: number) => unknown;

type Receiver = Pick<SpawnDestination, "isAutomatic" | "receive">;

/**
 * Spawns entities in three stages: components, containers, observers. Until the last an entity is
 * unborn, so a failure can erase it without anyone having heard of it.
 */
export class Spawner implements Assembly {
  /** The entity being assembled, and its containers. Nothing can spawn in the meantime. */
  private entity = NONE;
  private readonly indexes: Receiver[] = [];
  private indexCount = 0;
  private readonly family = new ChildQueue();

  constructor(private readonly core: Core) {}

  /** `spawn` for a prefab alone. It notes one that is plain. */
  spawnFrom(template: PrefabTemplate, prefab: unknown): Entity {
    const { core } = this;
    if (template.core !== core || !core.isFree() || !template.isPlain()) return this.spawn(prefab);
    template.plainIn = core.signatures.edition;
    return template.mould.write(core.entities.takeAs(ALIVE));
  }

  spawn(...parts: readonly unknown[]): Entity {
    const { core } = this;
    core.checkUnlocked();
    const entity = this.start();
    try {
      // With no loop to index it, V8 does not build the array. The allocation benchmark guards this.
      if (parts.length === 1) assemble(core, parts[0], this);
      else for (let i = 0; i < parts.length; i++) assemble(core, parts[i], this);
      this.finishAssembly(entity);
    } catch (error) {
      this.abandon(entity);
      throw error;
    }
    return this.deliver(entity);
  }

  readonly clone = (original: Entity, ...parts: readonly unknown[]): Entity => {
    const { core } = this;
    core.checkChangeable(original, "world.clone");
    const entity = this.start();
    try {
      const hasObjects = copyComponents(core, original, entity);
      // As in `spawn`, so that V8 does not build the array.
      if (parts.length === 1) assemble(core, parts[0], this);
      else for (let i = 0; i < parts.length; i++) assemble(core, parts[i], this);
      if (hasObjects) copyObjects(core, original, entity);
      this.finishAssembly(entity);
    } catch (error) {
      this.abandon(entity);
      throw error;
    }
    return this.deliver(entity);
  };

  spawnMany(count: number, template: PrefabTemplate, init: Initialiser | undefined): void {
    const { entities, random, stack } = this.core;
    this.core.checkUnlocked();
    entities.checkRoom(count * (1 + template.descendantCount));
    if (init === undefined && entities.concurrentReaders === undefined && template.isPlain()) {
      return this.castMany(count, template.mould);
    }
    // The stack holds the random state, to undo what `init` draws, and then the new entities.
    const saved = stack.top;
    for (let i = 0; i < random.state.length; i++) stack.push(random.state[i]);
    const base = stack.top;
    let initialised = 0;
    entities.hold();
    try {
      try {
        for (let i = 0; i < count; i++) {
          const entity = this.start(template.mould);
          stack.push(entity);
          if (template.mould === undefined) template.stamp(entity);
          this.quicken(entity);
          if (init === undefined) continue;
          initialised++;
          init(entity, i);
        }
        for (let i = base; i < stack.top; i++) {
          const entity = stack.items[i];
          if (entities.isAlive(entity))
            this.link(entity, template.indexes, template.indexes.length);
        }
        if (template.children.length !== 0) this.raiseMany(base, template);
      } catch (error) {
        this.undo(base, initialised);
        random.state.set(stack.items.subarray(saved, base));
        throw error;
      }
      this.announce(base);
    } finally {
      stack.top = saved;
      entities.release();
    }
  }

  addComponent(store: Store, values: Given | undefined): void {
    const { entity } = this;
    if (!store.membership.has(entity)) {
      store.membership.add(entity);
      store.fill(entity, values);
    } else if (values !== undefined) store.set(entity, values);
  }

  addContainer(index: Receiver): void {
    this.indexes[this.indexCount++] = index;
  }

  addPrefab(template: PrefabTemplate): void {
    template.stamp(this.entity);
    for (let i = 0; i < template.indexes.length; i++) this.addContainer(template.indexes[i]);
    if (template.children.length !== 0) this.family.expect(this.entity, template);
  }

  private castMany(count: number, mould: PlainPrefabWriter): void {
    const { entities, journal } = this.core;
    while (count > 0) {
      const start = entities.peekNumber();
      if (
        count < LONG_RUN ||
        entities.isAlive(start + 1) ||
        entities.isAlive(start + LONG_RUN - 1)
      ) {
        mould.write(entities.takeAs(ALIVE));
        count--;
        continue;
      }
      const end = entities.takeRun(start, start + count);
      mould.writeRun(start, end);
      journal.recordRun(start, end);
      count -= end - start;
    }
  }

  private abandon(entity: Entity): void {
    this.family.clear();
    this.core.destroyer.erase(entity, true);
  }

  /** Gives their children to the entities on the stack from `base` up that `init` has spared. */
  private raiseMany(base: number, template: PrefabTemplate): void {
    const { entities, stack } = this.core;
    for (let i = base; i < stack.top; i++) {
      const entity = stack.items[i];
      if (entities.isAlive(entity) && !entities.is(entity, DYING))
        this.family.expect(entity, template);
    }
    this.raiseChildren();
  }

  /** Makes and links the children that are expected, and theirs. It pushes them, still unborn. */
  private raiseChildren(): void {
    const { core, family } = this;
    try {
      core.entities.checkRoom(family.headcount);
      for (let i = 0; i < family.count; i++) {
        const child = this.start();
        core.stack.push(child);
        this.addPrefab(family.turnTo(i));
        this.addContainer(family);
        this.finishAssembly(child);
      }
    } finally {
      family.clear();
    }
  }

  private deliverFamily(parent: Entity): void {
    const { stack } = this.core;
    const base = stack.top;
    stack.push(parent);
    try {
      this.raiseChildren();
    } catch (error) {
      this.undo(base, 0);
      stack.top = base;
      throw error;
    }
    this.announce(base);
  }

  private start(mould?: PlainPrefabWriter): Entity {
    this.entity = this.core.entities.take();
    this.indexCount = 0;
    if (mould === undefined) this.core.living.add(this.entity);
    else mould.write(this.entity);
    return this.entity;
  }

  private finishAssembly(entity: Entity): void {
    this.quicken(entity);
    this.link(entity, this.indexes, this.indexCount);
  }

  /** Makes an entity alive, now that it has its components. */
  private quicken(entity: Entity): void {
    this.core.entities.states[entity] |= ALIVE;
    this.core.journal.record(entity);
  }

  private link(entity: Entity, indexes: readonly Receiver[], count: number): void {
    const { mutator, signatures } = this.core;
    this.insertInto(entity, indexes, count, false);
    if (signatures.isNotable(entity)) {
      const change = mutator.begin();
      try {
        change.enrol(entity);
      } finally {
        mutator.end(change);
      }
    }
    // A `where` container that is named but has not taken the entity now says why.
    this.insertInto(entity, indexes, count, true);
  }

  private insertInto(
    entity: Entity,
    indexes: readonly Receiver[],
    count: number,
    isAutomatic: boolean,
  ): void {
    for (let i = 0; i < count; i++) {
      if (indexes[i].isAutomatic === isAutomatic) indexes[i].receive(entity);
    }
  }

  /** Completes the birth of one entity, with any children, and returns it. */
  private deliver(entity: Entity): Entity {
    const { entities, signatures, stack } = this.core;
    if (this.family.count !== 0) this.deliverFamily(entity);
    else if (signatures.isNotable(entity)) {
      stack.push(entity);
      this.announce(stack.top - 1);
    } else entities.states[entity] &= ~SPAWNING;
    return entity;
  }

  /** Completes the birth of the entities on the stack from `base` up, and pops them. */
  announce(base: number): void {
    const { mutator, entities, signatures, stack } = this.core;
    const change = mutator.begin();
    try {
      let end = base;
      for (let i = base; i < stack.top; i++) {
        const entity = stack.items[i];
        entities.states[entity] &= ~SPAWNING;
        if (!signatures.isNotable(entity)) continue;
        change.owe(entity);
        stack.items[end++] = entity;
      }
      for (let i = base; i < end; i++) change.announce(stack.items[i]);
    } finally {
      stack.top = base;
      mutator.end(change);
    }
  }

  /** Erases the unborn on the stack. Those that `init` has seen may hold resources to dispose of. */
  private undo(base: number, initialised: number): void {
    const { destroyer, entities, stack } = this.core;
    for (let i = stack.top - 1; i >= base; i--) {
      const entity = stack.items[i];
      if (!entities.is(entity, SPAWNING)) continue;
      try {
        if (i - base < initialised) destroyer.cascade(entity, true);
        else destroyer.erase(entity, true);
      } catch {
        // The error that failed the spawn is the one to report.
      }
    }
  }
}
