import { f32, Graph, type GraphOptions } from "hookwork";
import { visited } from "../../support/collections.js";
import { checkedWorld, spawnSome } from "../../support/worlds.js";

/** The entities 1 to 6, and a graph with no edges. */
export function setUp(options: GraphOptions = {}) {
  const world = checkedWorld();
  const owes = new Graph(world, "owes", { fields: { amount: f32(1), rate: f32 }, ...options });
  spawnSome(world, 6);
  /** An edge as "1>2". */
  const nameOf = (edge: number) => `${owes.sourceOf(edge)}>${owes.targetOf(edge)}`;
  const listen = (events: string[] = []) => {
    owes.onLink((edge) => events.push(`link ${nameOf(edge)}`));
    owes.onChange((edge) => events.push(`change ${nameOf(edge)}`));
    owes.onUnlink((edge) => events.push(`unlink ${nameOf(edge)}`));
    return events;
  };
  const linkAll = (...names: string[]) =>
    names.map((name) => owes.link(Number(name[0]), Number(name[2])));
  const allEdges = () => visited((visit) => owes.eachEdge(visit)).map(nameOf);
  return { world, owes, nameOf, listen, linkAll, allEdges };
}
