import { LONG_RUN } from "../../algorithms/bits.js";
import type { Store } from "../components/store.js";
import type { Given } from "../components/table.js";
import { ALIVE, INITIALISED, SPAWNING } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Random } from "../entities/random.js";
import type { MembershipContext } from "../membership/membership.js";
import type { Destroyer } from "../transactions/destroyer.js";
import type { Transaction } from "../transactions/transaction.js";
import { copyComponents, copyObjects } from "./clone.js";
import type { SpawnDestination } from "./parts.js";
import type { PlainPrefabWriter } from "./plain-writer.js";
import {
  readPart,
  type Child,
  type PartReceiver,
  type PrefabContext,
  type PrefabTemplate,
} from "./prefab.js";

/** What the spawner needs of its world. */
export interface SpawnContext extends PrefabContext {
  readonly destroyer: Destroyer;
  readonly random: Random;
  /** Throws unless the world may be changed now, and `entity` is alive. */
  checkChangeable(entity: Entity, subject: string): void;
}

/** The `init` of `world.spawnMany`. */
export type Initialiser = (entity: Entity, index: number) => unknown;

type Destination = Pick<SpawnDestination, "isAutomatic" | "receive">;

/**
 * Spawns entities. From top to bottom, a spawn:
 *
 * 1. takes a number (`reserve`), gives it its components, and makes it alive (`activate`);
 * 2. links it into the containers that it names, and those whose `where` it matches (`link`);
 * 3. does the same for its children;
 * 4. calls the `onAdd` observers (`announce`).
 *
 * Until step 4 the entity is flagged `SPAWNING`, and no observer hears of it. So if an earlier step
 * throws, the entity can be removed as if it had never been.
 *
 * A plain prefab skips all four steps. See `spawnPrefab`.
 */
export class Spawner implements PartReceiver {
  /**
   * The entity that is being given its parts, and where they link it. No other spawn can start
   * meanwhile.
   */
  private entity = NONE;
  private readonly destinations: Destination[] = [];
  private destinationCount = 0;
  private readonly children = new ChildQueue();

  constructor(private readonly core: SpawnContext) {}

  /** `spawn` for one prefab. If that is plain, it notes so for the fast path in `world.spawn`. */
  spawnPrefab(template: PrefabTemplate, prefab: unknown): Entity {
    const { core } = this;
    const isPlain = template.core === core && core.lock.depth === 0 && template.isPlain();
    if (!isPlain) return this.spawn(prefab);
    template.plainAtVersion = core.signatures.version;
    return template.plainWriter.write(core.entities.takeAs(ALIVE));
  }

  spawn(...parts: readonly unknown[]): Entity {
    const { core } = this;
    core.lock.check();
    const entity = this.reserve();
    try {
      // Unless a loop indexes `parts`, V8 does not build that array. The allocation benchmark
      // guards this.
      if (parts.length === 1) readPart(core, parts[0], this);
      else for (let i = 0; i < parts.length; i++) readPart(core, parts[i], this);
      this.activateAndLink(entity);
    } catch (error) {
      this.abandon(entity);
      throw error;
    }
    return this.finish(entity);
  }

  /** This is `world.clone`. */
  readonly clone = (original: Entity, ...parts: readonly unknown[]): Entity => {
    const { core } = this;
    core.checkChangeable(original, "world.clone");
    const entity = this.reserve();
    try {
      const hasObjects = copyComponents(core, original, entity);
      // One part is a case of its own for the same reason as in `spawn`.
      if (parts.length === 1) readPart(core, parts[0], this);
      else for (let i = 0; i < parts.length; i++) readPart(core, parts[i], this);
      if (hasObjects) copyObjects(core, original, entity);
      this.activateAndLink(entity);
    } catch (error) {
      this.abandon(entity);
      throw error;
    }
    return this.finish(entity);
  };

  // Step 1.

  /** Takes the lowest free number, as the entity that the `add...` methods then work on. */
  private reserve(plainWriter?: PlainPrefabWriter): Entity {
    this.entity = this.core.entities.reserve();
    this.destinationCount = 0;
    if (plainWriter === undefined) this.core.living.addUnjournaled(this.entity);
    else plainWriter.write(this.entity);
    return this.entity;
  }

  addComponent(store: Store, values: Given | undefined): void {
    const { entity } = this;
    if (!store.membership.has(entity)) {
      store.membership.addUnjournaled(entity);
      store.fill(entity, values);
    } else if (values !== undefined) store.set(entity, values);
  }

  addDestination(destination: Destination): void {
    this.destinations[this.destinationCount++] = destination;
  }

  addPrefab(template: PrefabTemplate): void {
    const { destinations } = template;
    template.write(this.entity);
    for (let i = 0; i < destinations.length; i++) this.addDestination(destinations[i]);
    if (template.children.length !== 0) this.children.add(this.entity, template);
  }

  /** Makes a reserved entity alive, so that queries find it and containers may take it. */
  private activate(entity: Entity): void {
    this.core.entities.states[entity] |= ALIVE;
    this.core.journal.record(entity);
  }

  // Step 2.

  private activateAndLink(entity: Entity): void {
    this.activate(entity);
    this.link(entity, this.destinations, this.destinationCount);
  }

  private link(entity: Entity, destinations: readonly Destination[], count: number): void {
    const { mutator, signatures } = this.core;
    for (let i = 0; i < count; i++) {
      if (!destinations[i].isAutomatic) destinations[i].receive(entity);
    }
    if (signatures.needsTransaction(entity)) mutator.transact(linkSpawned, entity);
    // If a part names a `where` container that has not taken the entity, this throws the reason.
    for (let i = 0; i < count; i++) {
      if (destinations[i].isAutomatic) destinations[i].receive(entity);
    }
  }

  // Steps 3 and 4.

  /** Takes the last two steps for one entity, and returns it. */
  private finish(entity: Entity): Entity {
    const { entities, signatures, stack } = this.core;
    if (this.children.count !== 0 || signatures.needsTransaction(entity)) {
      stack.scoped(this.finishOnStack, entity);
    } else entities.states[entity] &= ~SPAWNING;
    return entity;
  }

  private readonly finishOnStack = (base: number, entity: Entity): void => {
    this.core.stack.push(entity);
    try {
      if (this.children.count !== 0) this.spawnChildren();
    } catch (error) {
      this.undo(base);
      throw error;
    }
    this.core.mutator.transact(announce, this.core, base);
  };

  /**
   * Takes the queued children, and theirs, through the first two steps. It pushes each on the
   * stack.
   */
  private spawnChildren(): void {
    const { core, children } = this;
    try {
      core.entities.checkRoom(children.descendantCount);
      for (let i = 0; i < children.count; i++) {
        const child = this.reserve();
        core.stack.push(child);
        this.addPrefab(children.select(i));
        this.addDestination(children);
        this.activateAndLink(child);
      }
    } finally {
      children.clear();
    }
  }

  // Many entities at once.

  spawnMany(count: number, template: PrefabTemplate, init: Initialiser | undefined): void {
    this.core.lock.check();
    this.core.entities.checkRoom(count * (1 + template.descendantCount));
    if (init === undefined && template.isPlain()) this.writeMany(count, template.plainWriter);
    else this.spawnAllOrNone(this.buildMany, count, template, init);
  }

  /**
   * Spawns many entities, or none. `build` takes them through the first three steps, and pushes
   * each on the world's stack as soon as it has reserved it. If it throws, they are destroyed and
   * the random numbers that it drew are put back. Otherwise they are announced.
   */
  spawnAllOrNone<Args extends unknown[]>(build: (...args: Args) => void, ...args: Args): void {
    const { entities, mutator, random, stack } = this.core;
    const saved = stack.top;
    for (let i = 0; i < random.state.length; i++) stack.push(random.state[i]);
    const base = stack.top;
    // eslint-disable-next-line no-restricted-syntax -- Scoped calls would pass `args` on twice more, and allocate.
    entities.hold();
    try {
      try {
        build(...args);
      } catch (error) {
        this.undo(base);
        random.state.set(stack.items.subarray(saved, base));
        throw error;
      }
      mutator.transact(announce, this.core, base);
    } finally {
      // eslint-disable-next-line no-restricted-syntax -- As above.
      stack.top = saved;
      entities.endHold();
    }
  }

  private readonly buildMany = (
    count: number,
    template: PrefabTemplate,
    init?: Initialiser,
  ): void => {
    const { entities, stack } = this.core;
    const { plainWriter, destinations } = template;
    const base = stack.top;
    for (let i = 0; i < count; i++) {
      const entity = this.reserve(plainWriter);
      stack.push(entity);
      if (plainWriter === undefined) template.write(entity);
      this.activate(entity);
      if (init === undefined) continue;
      entities.states[entity] |= INITIALISED;
      init(entity, i);
    }
    // `init` may have destroyed any of them.
    for (let i = base; i < stack.top; i++) {
      const entity = stack.items[i];
      if (entities.isAlive(entity)) this.link(entity, destinations, destinations.length);
    }
    if (template.children.length === 0) return;
    for (let i = base; i < stack.top; i++) {
      if (entities.isDestroyable(stack.items[i])) this.children.add(stack.items[i], template);
    }
    this.spawnChildren();
  };

  /**
   * The fast path of `spawnMany`. Where many free numbers are likely to adjoin, it writes them as a
   * run.
   */
  private writeMany(count: number, writer: PlainPrefabWriter): void {
    const { entities } = this.core;
    while (count > 0) {
      const start = entities.peekNumber();
      if (
        count < LONG_RUN ||
        entities.isAlive(start + 1) ||
        entities.isAlive(start + LONG_RUN - 1)
      ) {
        writer.write(entities.takeAs(ALIVE));
        count--;
        continue;
      }
      const end = entities.takeRun(start, start + count);
      writer.writeRun(start, end);
      count -= end - start;
    }
  }

  // When a spawn fails.

  private abandon(entity: Entity): void {
    this.children.clear();
    this.core.destroyer.finishDestroy(entity, true);
  }

  /**
   * Destroys the entities on the stack from `base` up, the latest first, and calls no `onRemove`.
   */
  private undo(base: number): void {
    const { destroyer, entities, stack } = this.core;
    for (let i = stack.top - 1; i >= base; i--) {
      const entity = stack.items[i];
      if (!entities.is(entity, SPAWNING)) continue;
      try {
        if (entities.is(entity, INITIALISED)) destroyer.cascade(entity, true);
        else destroyer.finishDestroy(entity, true);
      } catch {
        // The error that made the spawn fail is the one to report.
      }
    }
  }
}

function linkSpawned(transaction: Transaction, entity: Entity): void {
  transaction.linkSpawned(entity);
}

/**
 * Ends the spawn of the entities on the stack from `base` up, and then calls their `onAdd`
 * observers.
 */
function announce(transaction: Transaction, core: MembershipContext, base: number): void {
  const { entities, signatures, stack } = core;
  let end = base;
  for (let i = base; i < stack.top; i++) {
    const entity = stack.items[i];
    entities.states[entity] &= ~(SPAWNING | INITIALISED);
    if (!signatures.needsTransaction(entity)) continue;
    transaction.queueSpawned(entity);
    stack.items[end++] = entity;
  }
  for (let i = base; i < end; i++) transaction.notifySpawned(stack.items[i]);
}

/**
 * The children that a spawn has yet to make. The queue makes each generation before the next, so no
 * depth needs recursion. It is also the destination that links the selected child to its parent.
 */
class ChildQueue implements Destination {
  readonly isAutomatic = false;
  /**
   * How many children have been queued, and how many entities they come to with their own children.
   */
  count = 0;
  descendantCount = 0;
  private readonly children: Child[] = [];
  private readonly parents: Entity[] = [];
  private selected = 0;

  /** Queues the children that a template gives to `parent`. */
  add(parent: Entity, { children, descendantCount }: PrefabTemplate): void {
    for (let i = 0; i < children.length; i++) {
      this.children[this.count] = children[i];
      this.parents[this.count++] = parent;
    }
    this.descendantCount += descendantCount;
  }

  /** Selects the child at `index` in the queue, and returns its template. */
  select(index: number): PrefabTemplate {
    this.selected = index;
    return this.children[index].template;
  }

  receive(entity: Entity): void {
    this.children[this.selected].relation.link(entity, this.parents[this.selected]);
  }

  clear(): void {
    this.count = this.descendantCount = 0;
  }
}
