import { refuse } from "../../base/arguments.js";
import { clauseOf } from "../../world/membership/terms.js";
import type { Parts, Prefab } from "../../world/spawn/parts.js";
import { prefabOf, PrefabTemplate } from "../../world/spawn/prefab.js";
import type { ContainerMembership } from "../common/context.js";
import { Relation } from "./relation.js";

/**
 * A part that gives a new entity a child: another new entity, made of `parts` and linked to it by
 * `relation`. The parts are checked and copied now, as a prefab's are, and may include children.
 * The whole family is spawned or none of it, and observers hear of it once all is linked.
 */
export function withChild<V extends readonly unknown[]>(
  relation: Relation,
  ...parts: Parts<V>
): Prefab {
  if (!(relation instanceof Relation)) refuse("The relation of withChild", "a Relation", relation);
  const { core } = clauseOf(relation) as ContainerMembership;
  const parent = new PrefabTemplate(core, []);
  parent.addChild({ relation, template: new PrefabTemplate(core, parts) });
  return prefabOf(parent);
}
