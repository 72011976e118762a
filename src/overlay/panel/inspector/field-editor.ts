import type { Store } from "../../../world/components/store.js";
import { NONE, type Entity, type Handle } from "../../../world/entities/entity.js";
import type { Field } from "../../../world/fields/field.js";
import { create, focusedInTreeOf, setAttributes, setNote } from "../widgets/dom.js";
import { messageOf } from "../widgets/format.js";
import type { Row } from "../widgets/rows.js";
import { entityLink, type InspectorContext } from "./entity-link.js";
import { parseText, readText } from "./field-text.js";

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/**
 * Shows and edits one field of one entity. It follows the value in the world, except while it has
 * the focus or holds an unfinished edit.
 */
export class FieldEditor implements Row<unknown> {
  readonly element: HTMLElement;
  private readonly field: Field;
  private readonly control: Control;
  private readonly error = create("p", { class: "error", role: "alert", hidden: "" });
  private readonly link: Row<Entity> | undefined;
  /** Whether the control holds an edit that has not been written to the world. */
  private isDirty = false;
  /** The text that was last read from the world. */
  private shown = "";

  constructor(
    private readonly inspector: InspectorContext,
    private readonly handle: Handle,
    private readonly store: Store,
    private readonly fieldIndex: number,
  ) {
    const field = (this.field = store.fields[fieldIndex]);
    const control = (this.control = controlFor(field));
    setAttributes(control, { "aria-label": field.label, spellcheck: false, autocapitalize: "off" });
    this.link = field.traits.value === "entity" ? entityLink(inspector, "Open") : undefined;
    const name = create("span", "name", store.names[fieldIndex]);
    const value = create("span", "value", control, this.link?.element ?? "");
    const kind = create("span", "kind", field.traits.shortName ?? field.traits.name);
    this.element = create("div", "field", name, value, kind, this.error);
    control.addEventListener("input", () => (this.isDirty = true));
    control.addEventListener("change", () => (this.isDirty || !this.isText) && this.commit());
    // The browser sends no `change` event if the text was edited and then put back as it was.
    control.addEventListener("blur", () => {
      if (this.isDirty && control.value === this.shown) this.finishEdit("");
    });
    (control as HTMLElement).addEventListener("keydown", (event) => this.onKey(event));
  }

  update(): void {
    const isInUse = focusedInTreeOf(this.control) === this.control && !this.isCheckbox;
    if (!this.isDirty && !isInUse) this.read();
  }

  private get isCheckbox(): boolean {
    return this.field.traits.value === "boolean";
  }

  private get isText(): boolean {
    return !this.isCheckbox && this.field.traits.choices === undefined;
  }

  private read(): void {
    const { control, field, store } = this;
    const entity = this.inspector.world.resolve(this.handle);
    if (entity === NONE || !store.membership.has(entity)) return;
    const { text, isEditable } = readText(store.core, field, entity);
    this.write(text);
    if (control.hasAttribute("readonly") === isEditable) control.toggleAttribute("readonly");
    this.link?.update(field.read(entity) as Entity);
  }

  private write(text: string): void {
    const { control } = this;
    this.shown = text;
    if (this.isCheckbox) (control as HTMLInputElement).checked = text === "true";
    else if (control.value !== text) control.value = text;
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key === "Enter" && this.isText && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      if (this.isDirty) this.commit();
    } else if (event.key === "Escape" && this.isDirty) {
      event.preventDefault();
      this.finishEdit("");
    }
  }

  private commit(): void {
    const { control, field, store } = this;
    const { world, refresh } = this.inspector;
    const entity = world.resolve(this.handle);
    const text = this.isCheckbox ? String((control as HTMLInputElement).checked) : control.value;
    try {
      // If the entity is gone, the edit is dropped, and the field shows its last known value.
      if (entity === NONE || store.component === undefined) this.write(this.shown);
      else {
        const value = parseText(store.core, field, text);
        world.set(entity, store.component, { [store.names[this.fieldIndex]]: value });
      }
      this.finishEdit("");
    } catch (error) {
      this.finishEdit(messageOf(error));
    }
    refresh();
  }

  /**
   * Ends an edit, and shows `error` unless it is empty. Refused text stays, for the user to
   * correct.
   */
  private finishEdit(error: string): void {
    this.isDirty = error !== "" && this.isText;
    setNote(this.error, error);
    setAttributes(this.control, { "aria-invalid": error !== "" });
    if (!this.isDirty) this.read();
  }
}

function controlFor({ traits }: Field): Control {
  if (traits.choices !== undefined) {
    const option = (value: string): Node => create("option", { value }, value);
    return create("select", "", ...traits.choices.map(option));
  }
  switch (traits.value) {
    case "boolean":
      return create("input", { type: "checkbox" });

    // An `input` element would drop line breaks, and hide all but the start of a long value.
    case "string":
    case "object":
    case "array":
      return create("textarea", { rows: 1 });
    default:
      return create("input", { type: "text", autocomplete: "off" });
  }
}
