import { refuse, refuseForeign } from "../../base/arguments.js";
import { hide, internalsOf } from "../../base/internals.js";
import type { Components } from "../components/components.js";
import type { AnyComponent } from "../components/component.js";
import { Store, type StoreContext } from "../components/store.js";
import type { Given } from "../components/table.js";
import { ValueWriter } from "../components/value-writer.js";
import { NONE, type Entity } from "../entities/entity.js";
import { isPlainField, type Field } from "../fields/field.js";
import { checkOwn, findClause } from "../membership/terms.js";
import type { Prefab, SpawnDestination } from "./parts.js";
import { PlainPrefabWriter } from "./plain-writer.js";

/** What a prefab needs of its world. */
export interface PrefabContext extends StoreContext {
  readonly components: Components;
}

/** Receives the parts of a spawn or of a prefab, from `readPart`. */
export interface PartReceiver {
  addComponent(store: Store, values: Given | undefined): void;
  addDestination(destination: SpawnDestination): void;
  addPrefab(template: PrefabTemplate): void;
}

/** Checks one part, and passes it to the method of `receiver` for its kind. */
export function readPart(core: PrefabContext, part: unknown, receiver: PartReceiver): void {
  if (Array.isArray(part) && part.length === 2) {
    const store = core.components.storeOf(part[0] as AnyComponent);
    const values = part[1] as Given | undefined;
    if (values !== undefined) store.check(values);
    return receiver.addComponent(store, values);
  }
  const internals = internalsOf(part);
  if (internals instanceof PrefabTemplate) {
    if (internals.core !== core) refuseForeign("this prefab");
    receiver.addPrefab(internals);
  } else if (internals instanceof Store) {
    if (internals.core !== core) refuseForeign(internals.label);
    receiver.addComponent(internals, undefined);
  } else if (isDestination(internals)) {
    checkOwn(core, internals.membership);
    receiver.addDestination(internals);
  } else refusePart(part);
}

const isDestination = (
  internals: Partial<SpawnDestination> | undefined,
): internals is SpawnDestination => internals?.receive !== undefined;

function refusePart(part: unknown): never {
  // Among terms, only a relation and a graph have a `to` method.
  const isRelation = findClause(part) !== undefined && "to" in (part as object);
  const remedy = isRelation ? "Give it a target, as in relation.to(target)." : undefined;
  refuse("A part", "a component, [component, values], a container or a prefab", part, remedy);
}

/**
 * A value that a prefab gives. For an `entity` field it is a handle, because the target may die.
 */
interface Assignment {
  readonly field: Field;
  readonly isHandle: boolean;
  readonly value: unknown;
  /** The user's way to give each entity its own copy of an object. */
  readonly copy: ((value: unknown) => unknown) | undefined;
}

/**
 * One component of a prefab, with the fields that the prefab sets and those that get their
 * defaults.
 */
interface PrefabComponent {
  readonly store: Store;
  given: Assignment[];
  defaulted: readonly Field[];
}

/** An entity to spawn along with another, and the relation that links it to that one. */
export interface Child {
  /** For an entity that is being spawned, `link` may throw but calls no observer. */
  readonly relation: { link(entity: Entity, target: Entity): void };
  readonly template: PrefabTemplate;
}

/** The class of prefabs. It gives them all one shape, which `Hidden.readPrefab` needs. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export const PrefabObject = class {};

/** Makes the object that users hold for a template. */
export const prefabOf = (template: PrefabTemplate): Prefab =>
  Object.freeze(hide<Prefab>(new PrefabObject(), template));

/**
 * The internals of a prefab. Its parts are checked, flattened and copied once, so a spawn only
 * writes.
 */
export class PrefabTemplate implements PartReceiver {
  readonly destinations: SpawnDestination[] = [];
  readonly children: Child[] = [];
  /** How many entities the children come to, counting their own children too. */
  descendantCount = 0;
  /** It exists if every field is plain. Unlike `write`, it sees to `living` and the journal too. */
  readonly plainWriter: PlainPrefabWriter | undefined;
  /**
   * The value of `signatures.version` when `isPlain` last held. While they are equal, it still
   * does.
   */
  plainAtVersion: object = {};
  private readonly components: PrefabComponent[] = [];

  constructor(
    readonly core: PrefabContext,
    parts: readonly unknown[],
  ) {
    for (const part of parts) readPart(core, part, this);
    const values = this.components.flatMap(({ given, defaulted }) => [
      ...given,
      ...defaulted.map((field) => ({ field, value: undefined })),
    ]);
    const memberships = [core.living, ...this.components.map(({ store }) => store.membership)];
    this.plainWriter = values.every(({ field }) => isPlainField(field))
      ? new PlainPrefabWriter(core.signatures, memberships, new ValueWriter(values))
      : undefined;
  }

  /**
   * Whether `plainWriter` is all that a spawn needs: it links nothing, and no observer or thread
   * must hear of it.
   */
  isPlain(): this is { plainWriter: PlainPrefabWriter } {
    const { plainWriter, destinations, children } = this;
    const linksNothing = destinations.length === 0 && children.length === 0;
    const isUnshared = this.core.entities.concurrentReaders === undefined;
    return plainWriter !== undefined && linksNothing && isUnshared && !plainWriter.needsTransaction;
  }

  /**
   * Gives a new entity the components. In one that it has already, only the given values change.
   */
  write(entity: Entity): void {
    const { components, core } = this;
    for (let i = 0; i < components.length; i++) {
      const { store, given, defaulted } = components[i];
      if (!store.membership.has(entity)) {
        store.membership.addUnjournaled(entity);
        for (let j = 0; j < defaulted.length; j++) defaulted[j].reset(entity);
      }
      for (let j = 0; j < given.length; j++) {
        const { field, isHandle, value, copy } = given[j];
        if (copy !== undefined) field.write(entity, core.lock.run(copy, value));
        else field.write(entity, isHandle ? core.entities.resolve(value as number) : value);
      }
    }
  }

  addComponent(store: Store, values: Given | undefined): void {
    const given: Assignment[] = [];
    store.fields.forEach((field, i) => {
      if (!store.gives(values, i)) return;
      const value = values[store.names[i]];
      const isHandle = field.traits.value === "entity" && value !== NONE;
      const kept = isHandle
        ? this.core.entities.handle(value as Entity)
        : (field.copyValue?.(value) ?? value);
      given.push({ field, isHandle, value: kept, copy: field.options?.copy });
    });
    this.merge(store, given);
  }

  addDestination(destination: SpawnDestination): void {
    this.destinations.push(destination);
  }

  addPrefab(template: PrefabTemplate): void {
    for (const { store, given } of template.components) this.merge(store, given);
    this.destinations.push(...template.destinations);
    for (const child of template.children) this.addChild(child);
  }

  addChild(child: Child): void {
    this.children.push(child);
    this.descendantCount += 1 + child.template.descendantCount;
  }

  /** Adds values for a component. A later value for a field replaces an earlier one. */
  private merge(store: Store, later: readonly Assignment[]): void {
    let component = this.components.find((other) => other.store === store);
    if (component === undefined) {
      component = { store, given: [], defaulted: store.fields };
      this.components.push(component);
    }
    const isKept = (field: Field): boolean => later.every((other) => other.field !== field);
    component.given = [...component.given.filter(({ field }) => isKept(field)), ...later];
    component.defaulted = component.defaulted.filter(isKept);
  }
}
