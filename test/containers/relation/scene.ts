import { Relation, type RelationOptions } from "hookwork";
import { visited } from "../../support/collections.js";
import { gameWorld, spawnSome } from "../../support/worlds.js";

/** Two trees, 1(5(7, 6), 4, 3(2)) and 9(8), and entity 10 on its own. */
export function forest(options?: RelationOptions) {
  const game = gameWorld();
  const childOf = new Relation(game.world, "childOf", options);
  spawnSome(game.world, 10);
  const families = { 1: [5, 4, 3], 5: [7, 6], 3: [2], 9: [8] };
  for (const [parent, children] of Object.entries(families)) {
    for (const e of children) childOf.link(e, Number(parent));
  }
  const membersOf = (target: number) => visited((visit) => childOf.each(target, visit));
  return { ...game, childOf, membersOf };
}
