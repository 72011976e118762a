import { quote, type Node } from "../json/node.js";
import { nameAt } from "./cast.js";

/** Throws if two nodes have one identity. `label` is how a message names what they stand for. */
export function checkDistinct(
  nodes: readonly Node[],
  identify: (node: Node, i: number) => string,
  label: (identity: string) => string,
): void {
  const seen = new Map<string, Node>();
  nodes.forEach((node, i) => {
    const identity = identify(node, i);
    const twin = seen.get(identity);
    if (twin !== undefined)
      node.refuse(`${label(identity)} is listed at ${twin.path} already. Remove one.`);
    seen.set(identity, node);
  });
}

export const checkNamesDistinct = (nodes: readonly Node[]): void =>
  checkDistinct(nodes, nameAt, quote);
