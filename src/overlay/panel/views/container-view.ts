import type { Recorder } from "../../recorder/recorder.js";
import type { ContainerReport } from "../../recorder/reports.js";
import { button, create, setNote, setText } from "../widgets/dom.js";
import { formatBytes, formatCount, formatRate } from "../widgets/format.js";
import { Rows, table, tableRow, type Row } from "../widgets/rows.js";
import type { View } from "../widgets/tabs.js";

/**
 * The "Containers" tab: the size, links, unlinks, memory and health of each container, relation and
 * graph.
 */
export class ContainerView implements View {
  readonly title = "Containers";
  readonly element: HTMLElement;
  private readonly note = create("p", "note");
  private readonly rows: Rows<ContainerReport>;

  constructor(
    private readonly recorder: Recorder,
    private readonly showMembers: (tag: string) => void,
  ) {
    const containers = table("containers", {
      Container: "Choose one to list its members",
      Size: "Its members or, in a graph, its edges",
      Links: "The mean for a frame",
      Unlinks: "The mean for a frame",
      Bytes: "The part of its arrays that is in use",
    });
    // Containers are never removed from a world, so a row's index serves as its key.
    this.rows = new Rows(containers, (report) => this.row(report));
    this.element = create("div", "", containers, this.note);
  }

  refresh(): void {
    const reports = this.recorder.containers();
    const bytes = formatBytes(reports.reduce((sum, report) => sum + report.bytes, 0));
    this.rows.show(reports);
    const total = `${bytes} in all. Links and unlinks are means for a frame.`;
    setText(this.note, reports.length === 0 ? "This world has no containers." : total);
  }

  private row({ tag, kind }: ContainerReport): Row<ContainerReport> {
    const cells = tableRow(tag, [button(tag, () => this.showMembers(tag), "link")], 4);
    const shape = create("p", "kind");
    const advice = create("p", "hint");
    const below = create("td", { colspan: 5 }, shape, advice);
    return {
      element: create("tbody", "", cells.element, create("tr", "", below)),
      update({ size, links, unlinks, bytes, health, hint = "" }) {
        const rates = [links, unlinks].map(formatRate);
        cells.update([formatCount(size), ...rates, formatBytes(bytes)]);
        setText(shape, health ? `${kind} · ${health.label} ${formatCount(health.value)}` : kind);
        setNote(advice, hint);
      },
    };
  }
}
