import { button, create, setAttributes, setShown } from "./dom.js";

/** What one tab shows. */
export interface View {
  readonly title: string;
  readonly element: HTMLElement;
  /** Brings the element up to date. It is called only while the view can be seen. */
  refresh(): void;
}

/** A row of tabs that shows one view at a time. It follows the ARIA tabs pattern. */
export class Tabs {
  readonly list = create("div", { class: "tabs", role: "tablist", "aria-label": "Views" });
  readonly body = create("div", "body");
  private readonly buttons: HTMLButtonElement[];
  private current = 0;

  constructor(private readonly views: readonly View[]) {
    this.buttons = views.map((view, i) => {
      const [id, panel] = [`tab-${i}`, `view-${i}`];
      setAttributes(view.element, { id: panel, role: "tabpanel", "aria-labelledby": id });
      const tab = button(view.title, () => this.select(view));
      return setAttributes(tab, { id, role: "tab", "aria-controls": panel });
    });
    this.list.append(...this.buttons);
    this.body.append(...views.map((view) => view.element));
    this.list.addEventListener("keydown", (event) => this.onKey(event));
    this.showCurrent();
  }

  select(view: View): void {
    this.current = this.views.indexOf(view);
    this.showCurrent();
    this.body.scrollTop = 0;
    this.refresh();
  }

  refresh(): void {
    this.views[this.current].refresh();
  }

  focus(): void {
    this.buttons[this.current].focus();
  }

  private showCurrent(): void {
    this.views.forEach((view, i) => {
      const isCurrent = i === this.current;
      setShown(view.element, isCurrent);
      setAttributes(this.buttons[i], { "aria-selected": isCurrent, tabindex: isCurrent ? 0 : -1 });
    });
  }

  private onKey(event: KeyboardEvent): void {
    const { current, views } = this;
    const moves = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 };
    if (!Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    this.select(views[(moves[event.key as keyof typeof moves] + views.length) % views.length]);
    this.focus();
  }
}
