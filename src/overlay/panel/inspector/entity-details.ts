import type { Store } from "../../../world/components/store.js";
import { MAX_ENTITY, NONE, type Handle } from "../../../world/entities/entity.js";
import { coreOf } from "../../../world/world.js";
import { create, setAttributes, setNote, setShown, setText } from "../widgets/dom.js";
import { formatCount } from "../widgets/format.js";
import { Rows, type Row } from "../widgets/rows.js";
import { connectionsOf, storesOf } from "./connections.js";
import type { Connection, Direction, Neighbour } from "./connections.js";
import { entityLink, type InspectorContext } from "./entity-link.js";
import { FieldEditor } from "./field-editor.js";

/** A component keeps its row for as long as the entity has it. */
const keyOfStore = (store: Store): Store => store;

/**
 * Shows one entity's connections and components. It keeps a handle, so that it never mistakes a
 * later entity that has the same number for this one.
 */
export class EntityDetails {
  readonly title = create("h2", { tabindex: -1 });
  readonly element: HTMLElement;
  private readonly gone = create("p", { class: "hint", role: "status" });
  private readonly form = create("fieldset");
  private readonly unlinked = create("p", "note", "It is in no container, relation or graph.");
  private readonly components: Rows<Store>;
  private readonly connections: Rows<Connection>;
  /** The entity that is shown. */
  private handle: Handle | undefined;

  constructor(private readonly inspector: InspectorContext) {
    this.components = new Rows(this.form, (store) => this.componentRow(store), keyOfStore);
    this.connections = new Rows<Connection>(
      create("div", "places"),
      (connection) => connectionRow(inspector, connection),
      (connection) => connection.key,
    );
    const { gone, connections, unlinked, form } = this;
    this.element = create("div", "sheet", gone, connections.element, unlinked, form);
  }

  /**
   * Shows an entity, or refreshes the one that is shown. The connections keep their rows from one
   * entity to the next, so the "next" button keeps the focus, and a key can step through a
   * container.
   */
  show(handle: Handle): void {
    if (handle !== this.handle) {
      this.components.show([]);
      if (this.inspector.world.resolve(handle) === NONE) this.connections.show([]);
    }
    this.handle = handle;
    const { world } = this.inspector;
    const entity = world.resolve(handle);
    const number = handle & MAX_ENTITY;
    const isGone = entity === NONE;
    setText(this.title, `Entity #${number}`);
    if (this.form.disabled !== isGone) this.form.disabled = isGone;
    setAttributes(this.element, { "data-gone": isGone });
    const reuse = world.isAlive(number) ? " Another entity now has its number." : "";
    setNote(this.gone, isGone ? `Destroyed. This is how it was last seen.${reuse}` : "");
    if (isGone) return setShown(this.unlinked, false);
    const core = coreOf(world);
    const connections = connectionsOf(core, entity);
    this.connections.show(connections);
    setShown(this.unlinked, connections.length === 0);
    this.components.show(storesOf(core).filter((store) => store.membership.has(entity)));
  }

  private componentRow(store: Store): Row<Store> {
    const { inspector, handle } = this;
    const editors =
      handle === undefined
        ? []
        : store.fields.map((_, i) => new FieldEditor(inspector, handle, store, i));
    const kind = create("span", "kind", editors.length === 0 ? "tag" : "");
    const heading = create("h3", "", store.name, kind);
    return {
      element: create("section", "component", heading, ...editors.map(({ element }) => element)),
      update: () => editors.forEach((editor) => editor.update()),
    };
  }
}

function connectionRow(inspector: InspectorContext, { name, kind }: Connection): Row<Connection> {
  const directions = new Rows<Direction>(
    create("div", "directions"),
    ({ label }) => directionRow(inspector, label, name),
    ({ label }) => label,
  );
  const heading = create("h3", "", name, create("span", "kind", kind));
  return {
    element: create("section", "place", heading, directions.element),
    update: (connection) => directions.show(connection.directions),
  };
}

/** `name` is that of the connection, for screen readers. */
function directionRow(inspector: InspectorContext, label: string, name: string): Row<Direction> {
  const more = create("span", "kind");
  const links = new Rows<Neighbour>(create("span", "links"), () => {
    const link = entityLink(inspector);
    const data = create("span", "data");
    return {
      element: create("span", "", link.element, data),
      update({ entity, note = "" }) {
        link.update(entity);
        setNote(data, note);
      },
    };
  });
  const element = create("div", "direction", create("span", "kind", label), links.element, more);
  return {
    element: setAttributes(element, { role: "group", "aria-label": `${name}: ${label}` }),
    update(direction) {
      links.show(direction.neighbours);
      setNote(more, direction.more > 0 ? `and ${formatCount(direction.more)} more` : "");
    },
  };
}
