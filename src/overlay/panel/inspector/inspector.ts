import type { Core } from "../../../world/core.js";
import type { Entity, Handle } from "../../../world/entities/entity.js";
import { coreOf, type World } from "../../../world/world.js";
import { button, create, focusedInTreeOf, setShown, setText } from "../widgets/dom.js";
import { counted } from "../widgets/format.js";
import { Rows, type Row } from "../widgets/rows.js";
import type { View } from "../widgets/tabs.js";
import { storesOf } from "./connections.js";
import { EntityDetails } from "./entity-details.js";
import type { InspectorContext } from "./entity-link.js";
import { search } from "./search.js";

const MAX_RESULTS = 40;
const MAX_VISITED = 100;

/** The "Entities" tab. It shows either the results of a search or the details of one entity. */
export class Inspector implements View, InspectorContext {
  readonly title = "Entities";
  readonly element: HTMLElement;
  private readonly core: Core;
  private readonly input = create("input", {
    type: "search",
    placeholder: "Number, handle, name, text or hp<10",
    "aria-label": "Find entities",
    spellcheck: false,
    autocapitalize: "off",
  });
  private readonly count = create("p", "note");
  private readonly results = new Rows<Entity>(create("div", "results"), () => this.resultRow());
  private readonly resultsPane = create("div", "", this.count, this.results.element);
  private readonly details: EntityDetails;
  private readonly handleText = create("span", "kind");
  private readonly detailsPane: HTMLElement;
  /** The entities that have been opened since the search, for "Back". The last is the one shown. */
  private visited: Handle[] = [];

  constructor(readonly world: World) {
    this.core = coreOf(world);
    this.details = new EntityDetails(this);
    const back = button("Back", () => this.navigate(this.visited.slice(0, -1)));
    const bar = create("div", "bar", back, this.details.title, this.handleText);
    this.detailsPane = create("div", "", bar, this.details.element);
    this.element = create("div", "inspector", this.input, this.resultsPane, this.detailsPane);
    this.input.addEventListener("input", () => this.navigate([]));
    this.input.addEventListener("keydown", ({ key, isComposing }) => {
      if (key !== "Enter" || isComposing) return;
      const first = search(this.core, this.input.value, 1).entities.at(0);
      this.navigate(first === undefined ? [] : [world.handle(first)]);
    });
  }

  readonly open = (handle: Handle): void => {
    this.navigate([...this.visited.slice(-MAX_VISITED), handle]);
  };

  readonly refresh = (): void => {
    const handle = this.visited.at(-1);
    setShown(this.resultsPane, handle === undefined);
    setShown(this.detailsPane, handle !== undefined);
    if (handle === undefined) return this.list();
    setText(this.handleText, `handle ${handle}`);
    this.details.show(handle);
  };

  /** Lists the entities that match `text`. */
  find(text: string): void {
    this.input.value = text;
    this.navigate([]);
  }

  private navigate(visited: Handle[]): void {
    const focused = focusedInTreeOf(this.element);
    this.visited = visited;
    this.refresh();
    // If the focused button has just disappeared, keep the focus in the inspector. It would
    // otherwise go back to the game.
    if (focused && (!focused.isConnected || focused.closest("[hidden], :disabled"))) {
      (visited.length > 0 ? this.details.title : this.input).focus();
    }
  }

  private list(): void {
    const { entities, total } = search(this.core, this.input.value, MAX_RESULTS);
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

/**
 * Describes an entity by its first string that is not empty, often its name, and by its components.
 */
function summarise(core: Core, entity: Entity): string {
  const stores = storesOf(core).filter((store) => store.membership.has(entity));
  const texts = stores.flatMap(({ fields }) =>
    fields.filter(({ traits }) => traits.column === "string"),
  );
  const text = texts.map((field) => String(field.read(entity))).find((each) => each !== "");
  const names = stores.map((store) => store.name).join(", ");
  return text === undefined ? names : `“${text.slice(0, 40)}” ${names}`;
}
