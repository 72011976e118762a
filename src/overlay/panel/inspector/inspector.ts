import type { Core } from "../../../world/core.js";
import type { Entity, Handle } from "../../../world/entities/entity.js";
import { coreOf, type World } from "../../../world/world.js";
import {
  button,
  create,
  focusedNear,
  Rows,
  setAttributes,
  setShown,
  setText,
  type Row,
} from "../widgets/dom.js";
import { counted } from "../widgets/format.js";
import type { View } from "../widgets/tabs.js";
import type { Inspection } from "./entity-link.js";
import { EntitySheet } from "./entity-details.js";
import { storesOf } from "./connections.js";
import { search } from "./search.js";

const MOST_RESULTS = 40;
const LONGEST_TRAIL = 100;

/** The search for an entity, and the trail of those that were visited from it. */
export class Inspector implements View, Inspection {
  readonly title = "Entities";
  readonly element: HTMLElement;
  private readonly core: Core;
  private readonly input = setAttributes(create("input"), {
    type: "search",
    placeholder: "Number, handle, name, text or hp<10",
    "aria-label": "Find entities",
    spellcheck: false,
    autocapitalize: "off",
  });
  private readonly count = create("p", "note");
  private readonly results = new Rows<Entity>(create("div", "results"), () => this.resultRow());
  private readonly listing = create("div", "", this.count, this.results.element);
  private readonly sheet: EntitySheet;
  private readonly handleText = create("span", "kind");
  private readonly detail: HTMLElement;
  private trail: Handle[] = [];

  constructor(readonly world: World) {
    this.core = coreOf(world);
    this.sheet = new EntitySheet(this);
    const back = button("Back", () => this.navigate(this.trail.slice(0, -1)));
    const bar = create("div", "bar", back, this.sheet.title, this.handleText);
    this.detail = create("div", "", bar, this.sheet.element);
    this.element = create("div", "inspector", this.input, this.listing, this.detail);
    this.input.addEventListener("input", () => this.navigate([]));
    this.input.addEventListener("keydown", ({ key, isComposing }) => {
      if (key !== "Enter" || isComposing) return;
      const first = search(this.core, this.input.value, 1).entities.at(0);
      this.navigate(first === undefined ? [] : [world.handle(first)]);
    });
  }

  readonly open = (handle: Handle): void => {
    this.navigate([...this.trail.slice(-LONGEST_TRAIL), handle]);
  };

  readonly refresh = (): void => {
    const handle = this.trail.at(-1);
    setShown(this.listing, handle === undefined);
    setShown(this.detail, handle !== undefined);
    if (handle === undefined) return this.list();
    setText(this.handleText, `handle ${handle}`);
    this.sheet.show(handle);
  };

  /** Lists the entities that match `text`. */
  find(text: string): void {
    this.input.value = text;
    this.navigate([]);
  }

  private navigate(trail: Handle[]): void {
    const focused = focusedNear(this.element);
    this.trail = trail;
    this.refresh();
    // A keyboard user whose button has just gone would be thrown back to the game.
    if (focused && (!focused.isConnected || focused.closest("[hidden], :disabled"))) {
      (trail.length > 0 ? this.sheet.title : this.input).focus();
    }
  }

  private list(): void {
    const { entities, total } = search(this.core, this.input.value, MOST_RESULTS);
    const rest = total > entities.length ? `, of which these are the first ${entities.length}` : "";
    const none = this.world.size === 0 ? "The world is empty." : "No living entity matches.";
    setText(this.count, total === 0 ? none : counted(total, "entity", "entities") + rest);
    this.results.show(entities);
  }

  private resultRow(): Row<Entity> {
    let handle: Handle;
    const number = create("b");
    const summary = create("span");
    const element = button("", () => this.open(handle), "result");
    element.append(number, " ", summary);
    return {
      element,
      update: (entity) => {
        handle = this.world.handle(entity);
        setText(number, `#${entity}`);
        setText(summary, summarise(this.core, entity));
      },
    };
  }
}

/** The first text that an entity has, which is most often its name, and then its components. */
function summarise(core: Core, entity: Entity): string {
  const stores = storesOf(core).filter((store) => store.membership.has(entity));
  const texts = stores.flatMap(({ fields }) =>
    fields.filter(({ traits }) => traits.column === "string"),
  );
  const text = texts.map((field) => String(field.read(entity))).find((each) => each !== "");
  const names = stores.map((store) => store.name).join(", ");
  return text === undefined ? names : `“${text.slice(0, 40)}” ${names}`;
}
