import {
  checkFunction,
  checkName,
  checkOptions,
  refuse,
  refuseForeign,
  transientOption,
} from "../../base/arguments.js";
import { createOpaque, hide, internalsOf } from "../../base/internals.js";
import type { Registry } from "../../base/registry.js";
import type { Field } from "../fields/field.js";
import type { Observer } from "../membership/observer.js";
import type { Watchers } from "../membership/watchers.js";
import type { AnyComponent, ComponentOptions, Schema } from "./component.js";
import { Store, type StoreContext } from "./store.js";

/** What the list of components needs of its world. */
export interface ComponentsContext extends StoreContext {
  readonly registry: Registry;
  readonly watchers: Watchers;
}

/** The component and the field that a column belongs to. `slot` is the field's index. */
export interface ColumnOwner {
  readonly store: Store;
  readonly slot: number;
  readonly field: Field;
}

/**
 * The class of tags. Unlike other components they all have one shape, which `Hidden.readTag` needs.
 */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export const TagObject = class {};

/**
 * Defines a world's components, and finds the store behind a component, a membership or a column.
 */
export class Components {
  readonly byColumn = new Map<unknown, ColumnOwner>();
  /** The components that have a `dispose`. */
  readonly disposers: { readonly store: Store; readonly observer: Observer }[] = [];
  /** The store of each component, at the id of its membership. */
  private readonly byId: (Store | undefined)[] = [];
  /** The latest argument and result of `storeOf`. */
  private latestComponent: object = {};
  private latestStore: Store | undefined = undefined;

  constructor(private readonly core: ComponentsContext) {}

  define(name: string, schema: Schema, options: ComponentOptions): AnyComponent {
    const { registry, watchers } = this.core;
    checkName(name, registry.names);
    checkOptions(`component "${name}"`, options, ["dispose", "transient"]);
    const { dispose } = options;
    if (dispose !== undefined) checkFunction(`The dispose option of "${name}"`, dispose);
    const store = new Store(this.core, name, schema, transientOption(`"${name}"`, options));
    const { membership, fields, isTransient, objectColumns } = store;

    if (dispose !== undefined) {
      store.hasDispose = true;
      this.disposers.push({ store, observer: watchers.addDisposer(store.filter, dispose) });
    }
    while (this.byId.length < membership.id) this.byId.push(undefined);
    this.byId.push(store);
    fields.forEach((field, slot) => this.byColumn.set(field.column, { store, slot, field }));
    registry.add({
      name,
      state: store,
      saved: { kind: "component", inner: store },
      objectColumns,
      isTransient,
      check: () => fields.forEach((field) => field.checkInvariants?.()),
    });

    const object = fields.length === 0 ? new TagObject() : createOpaque();
    Object.assign(object, { [Symbol.toStringTag]: membership.label });
    const component = hide<AnyComponent>(object, store);
    store.expose(component, (field) => ({ value: field.column }));
    return (store.component = Object.freeze(component));
  }

  /** The store behind an argument that must be one of this world's components. */
  storeOf(component: AnyComponent): Store {
    // Each component has its own shape, so V8 must search for its internals. Loops tend to repeat
    // one.
    return component === this.latestComponent ? (this.latestStore as Store) : this.find(component);
  }

  /** The store whose membership has this id, unless that membership is not a component's. */
  storeWithId(id: number): Store | undefined {
    return id < this.byId.length ? this.byId[id] : undefined;
  }

  private find(component: AnyComponent): Store {
    const store = internalsOf(component);
    if (!(store instanceof Store))
      refuse("A component", "the result of world.component", component);
    if (store.core !== this.core) refuseForeign(store.label);
    this.latestComponent = component;
    return (this.latestStore = store);
  }
}
