import type { Node } from "../json/node.js";

/** Throws if two nodes have one identity. `what` starts the message. */
export function checkDistinct(
  nodes: readonly Node[],
  identify: (node: Node, i: number) => unknown,
  what: string,
): void {
  const seen = new Map<unknown, Node>();
  nodes.forEach((node, i) => {
    const identity = identify(node, i);
    const twin = seen.get(identity);
    if (twin !== undefined) node.refuse(`${what} is listed at ${twin.path} already. Remove one.`);
    seen.set(identity, node);
  });
}
