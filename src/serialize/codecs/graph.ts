import { fail } from "../../base/errors.js";
import type { Edge, Edges } from "../../containers/graph/edges.js";
import type { GraphState } from "../../containers/graph/graph-state.js";
import { NONE } from "../../world/entities/entity.js";
import type { Codec } from "../model/codec.js";
import {
  corrupt,
  numbersIn,
  numbersOf,
  sheetOf,
  sheetsOf,
  type Column,
  type Sheet,
} from "../model/image.js";
import { loadRows, saveRows } from "./table.js";

/**
 * "edges" has the two ends of each edge, in an order in which linking them rebuilds every list.
 * "data" has their fields, if there are any. "numbers" has the number of each edge, unless those
 * count up from 1.
 */
export const graphCodec: Codec<GraphState> = {
  save({ edges, rows }, purpose) {
    const order = linkingOrderOf(edges, rows.numbers.highest);
    const endsIn = ({ owners }: Edges["outgoing"]): Column => {
      const ends = order.map((edge) => owners[edge]);
      return numbersOf("entity", ends);
    };
    const columns = saveRows(rows, order, purpose);
    const areConsecutive = order.every((edge, i) => edge === i + 1);
    return sheetsOf({
      edges: sheetOf(order.length, { from: endsIn(edges.outgoing), to: endsIn(edges.incoming) }),
      data: { ...sheetOf(columns.size === 0 ? 0 : order.length), columns },
      numbers: sheetOf(areConsecutive ? 0 : order.length, { edge: numbersOf("i32", order) }),
    });
  },

  load(graph, sheets, context) {
    const { label } = graph.rows;
    const [ends, data] = [sheets.get("edges"), sheets.get("data")];
    const count = ends?.rows ?? 0;
    if (data !== undefined && data.rows !== count) {
      corrupt(`${label} has ${count} edges, and data for ${data.rows}`);
    }
    if (ends === undefined) return;
    const [sources, targets] = ["from", "to"].map((name) => numbersIn(ends, name, "entity"));
    const numbers = savedNumbers(graph, sheets.get("numbers"), count);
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
    loadRows(graph.rows, linked, data?.columns ?? new Map(), context);
  },
};

/**
 * Sorts the edges topologically: each comes after those before it in its outgoing and incoming lists,
 * and otherwise they ascend. Both lists are in order of linking, so they never contradict each other.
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

/** The saved numbers, unless the graph has edges already, or an edit has added or removed some. */
function savedNumbers(
  { edges, rows }: GraphState,
  sheet: Sheet | undefined,
  count: number,
): Int32Array | undefined {
  if (sheet?.rows !== count || edges.all.size !== 0) return undefined;
  const numbers = numbersIn(sheet, "edge", "i32");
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
