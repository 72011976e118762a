import { fail } from "../../base/errors.js";
import type { Edge, Edges } from "../../containers/graph/edges.js";
import type { GraphState } from "../../containers/graph/graph-state.js";
import { NONE } from "../../world/entities/entity.js";
import type { Codec } from "../model/codec.js";
import { columnOf, corrupt, sheetOf, valuesIn, type Sheet } from "../model/sheet.js";
import { loadRows, saveRows } from "./table.js";

/**
 * "edges" has the two ends of each edge, in an order in which linking them rebuilds every list.
 * "data" has their fields, if there are any. "numbers" has the number of each edge, unless those
 * count up from 1.
 */
export const graphCodec: Codec<GraphState> = {
  save({ edges, rows }, purpose) {
    const order = linkingOrderOf(edges, rows.numbers.highest);
    const [from, to] = [edges.outgoing, edges.incoming].map(({ owners }) => {
      const ends = order.map((edge) => owners[edge]);
      return columnOf("entity", ends);
    });
    const areConsecutive = order.every((edge, i) => edge === i + 1);
    return {
      edges: sheetOf(order.length, { from, to }),
      data: rows.fields.length === 0 ? sheetOf(0) : saveRows(rows, order, purpose),
      numbers: sheetOf(areConsecutive ? 0 : order.length, { edge: columnOf("i32", order) }),
    };
  },

  load(graph, sheets, context) {
    const { label } = graph.rows;
    const [ends, data] = [sheets.get("edges"), sheets.get("data")];
    const count = ends?.rows ?? 0;
    if (data !== undefined && data.rows !== count) {
      corrupt(`${label} has ${count} edges, and data for ${data.rows}`);
    }
    if (ends === undefined) return;
    const [sources, targets] = ["from", "to"].map((name) => valuesIn(ends, name, "entity"));
    // The saved numbers are of no use if the graph has edges already, or an edit has added or
    // removed some.
    const saved = sheets.get("numbers");
    const isUsable = saved?.rows === count && graph.edges.all.size === 0;
    const numbers = isUsable ? edgeNumbersIn(saved, graph) : undefined;
    const linked = sources.map((source, i) => {
      const target = targets[i];
      context.entity = source;
      if (source === NONE || target === NONE) corrupt(`an edge of ${label} lacks an end`);
      if (graph.edges.find(source, target) !== NONE) {
        corrupt(`${label} has the edge from entity ${source} to ${target} twice`);
      }
      const edge = graph.rows.claim(numbers?.[i] ?? NONE);
      graph.attachLoaded(edge, source, target);
      return edge;
    });
    context.entity = NONE;
    loadRows(graph.rows, linked, data ?? sheetOf(0), context);
  },
};

/**
 * Sorts the edges topologically: each comes after those before it in its outgoing and incoming
 * lists, and otherwise they ascend. Both lists are in order of linking, so they never contradict
 * each other.
 */
function linkingOrderOf({ all, outgoing, incoming }: Edges, highest: Edge): Int32Array {
  const order = new Int32Array(all.size);
  const isListed = new Uint8Array(highest + 1);
  const unlisted = (edge: Edge): Edge => (isListed[edge] === 0 ? edge : NONE);
  const waiting: Edge[] = [];
  for (let next = all.first(), count = 0; next !== NONE; next = all.next(next)) {
    for (let edge = unlisted(next); edge !== NONE;) {
      const earlier = unlisted(outgoing.prev(edge)) || unlisted(incoming.prev(edge));
      if (earlier !== NONE) waiting.push(edge);
      else isListed[(order[count++] = edge)] = 1;
      edge = earlier || (waiting.pop() ?? NONE);
    }
  }
  return order;
}

/** The saved numbers of the edges, which must be distinct and fit the graph. */
function edgeNumbersIn(sheet: Sheet, { rows }: GraphState): Int32Array {
  const numbers = valuesIn(sheet, "edge", "i32");
  const sorted = numbers.slice().sort();
  if (sorted.some((edge, i) => edge <= (i === 0 ? NONE : sorted[i - 1]))) {
    corrupt(`the edge numbers of ${rows.label} repeat, or are below 1`);
  }
  const highest = sorted.at(-1) ?? NONE;
  if (highest <= rows.numbers.capacity) return numbers;
  fail(
    "GRAPH_FULL",
    `The saved data has edge ${highest}, but the capacity of ${rows.label} is ` +
      `${rows.numbers.capacity}. Create it with a larger one.`,
  );
}
