import { f64, ForwardList, Hook, List, type ContainerOptions } from "hookwork";
import { expectMembers } from "../../support/members.js";
import { checkedWorld, spawnSome } from "../../support/worlds.js";

export const LISTS = [List, ForwardList];

/** A list of 1 to 5, in a world where 6 to 9 are alive too. Each has a `Card.rank` of 0. */
export function setUp(Kind: (typeof LISTS)[number], options: ContainerOptions = {}) {
  const world = checkedWorld();
  const Card = world.component("Card", { rank: f64 });
  const list = new Kind(world, "list", options);
  spawnSome(world, 5, Card, list);
  spawnSome(world, 4, Card);
  return {
    world,
    Card,
    list,
    hook: new Hook(world, "state"),
    byRank: (a: number, b: number) => Card.rank[a] - Card.rank[b],
    /** Gives ranks to the entities from 1 up. */
    rank: (...ranks: number[]) => Card.rank.set(ranks, 1),
    /** Another list, with these members. */
    create(tag: string, members: number[], options: ContainerOptions = {}) {
      const other = new Kind(world, tag, options);
      other.assign(members);
      return other;
    },
    holds: (members: number[], subject = list) => expectMembers(subject, members),
  };
}
