import type { Core } from "../core.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Field } from "../fields/field.js";
import { PlainPrefabWriter } from "./plain-writer.js";
import { assemble, type Assembly } from "./parts.js";
import { isInert, ValueWriter } from "../components/value-writer.js";
import type { SpawnDestination } from "../membership/watchers.js";
import type { Store } from "../components/store.js";
import type { Given } from "../components/table.js";

/** A value that a prefab gives. For an `entity` field it is a handle, as the target may die. */
interface Assignment {
  readonly field: Field;
  readonly isHandle: boolean;
  readonly value: unknown;
}

interface Ingredient {
  readonly store: Store;
  given: Assignment[];
  defaulted: readonly Field[];
}

/** An entity to spawn along with another, and what links it to that one. */
export interface Child {
  /** For an unborn entity, `link` may throw but calls no observer. */
  readonly relation: { link(entity: Entity, target: Entity): void };
  readonly template: PrefabTemplate;
}

/** The parts of a prefab: checked, flattened and copied once, so that a spawn only writes. */
export class PrefabTemplate implements Assembly {
  readonly indexes: SpawnDestination[] = [];
  readonly children: Child[] = [];
  /** How many entities the children come to, with theirs. */
  descendantCount = 0;
  /** A quicker way to give a new entity the components, unless a field is not inert. */
  readonly mould: PlainPrefabWriter | undefined;
  /** The latest edition of the signatures in which it was found plain. */
  plainIn: object = {};
  private readonly ingredients: Ingredient[] = [];

  constructor(
    readonly core: Core,
    parts: readonly unknown[],
  ) {
    for (const part of parts) assemble(core, part, this);
    const presets = this.ingredients.flatMap(({ given, defaulted }) => [
      ...given,
      ...defaulted.map((field) => ({ field, value: undefined })),
    ]);
    const components = this.ingredients.map(({ store }) => store.membership);
    const canMould = presets.every(({ field }) => isInert(field));
    this.mould = canMould
      ? new PlainPrefabWriter(core, components, new ValueWriter(presets))
      : undefined;
  }

  /** Whether a spawn is no more than casting the mould: it links nothing, and no one hears of it. */
  isPlain(): this is { mould: PlainPrefabWriter } {
    const { mould, indexes, children } = this;
    return mould !== undefined && indexes.length === 0 && children.length === 0 && !mould.isNotable;
  }

  /** Gives an entity the components. Of one that it has already, only the given values change. */
  stamp(entity: Entity): void {
    const { ingredients } = this;
    for (let i = 0; i < ingredients.length; i++) {
      const { store, given, defaulted } = ingredients[i];
      if (!store.membership.has(entity)) {
        store.membership.add(entity);
        for (let j = 0; j < defaulted.length; j++) defaulted[j].reset(entity);
      }
      for (let j = 0; j < given.length; j++) {
        const { field, isHandle, value } = given[j];
        if (field.copy !== undefined) field.write(entity, this.core.callLocked(field.copy, value));
        else field.write(entity, isHandle ? this.core.entities.resolve(value as number) : value);
      }
    }
  }

  addComponent(store: Store, values: Given | undefined): void {
    const given: Assignment[] = [];
    store.fields.forEach((field, i) => {
      if (!store.gives(values, i)) return;
      const value = values[store.names[i]];
      const isHandle = field.kind === "entity" && value !== NONE;
      const kept = isHandle
        ? this.core.entities.handle(value as Entity)
        : (field.keep?.(value) ?? value);
      given.push({ field, isHandle, value: kept });
    });
    this.merge(store, given);
  }

  addContainer(index: SpawnDestination): void {
    this.indexes.push(index);
  }

  addPrefab(template: PrefabTemplate): void {
    for (const { store, given } of template.ingredients) this.merge(store, given);
    this.indexes.push(...template.indexes);
    for (const child of template.children) this.addChild(child);
  }

  addChild(child: Child): void {
    this.children.push(child);
    this.descendantCount += 1 + child.template.descendantCount;
  }

  /** A later value for a field replaces an earlier one. */
  private merge(store: Store, later: readonly Assignment[]): void {
    let ingredient = this.ingredients.find((other) => other.store === store);
    if (ingredient === undefined) {
      ingredient = { store, given: [], defaulted: store.fields };
      this.ingredients.push(ingredient);
    }
    const isKept = (field: Field): boolean => later.every((other) => other.field !== field);
    ingredient.given = [...ingredient.given.filter(({ field }) => isKept(field)), ...later];
    ingredient.defaulted = ingredient.defaulted.filter(isKept);
  }
}
