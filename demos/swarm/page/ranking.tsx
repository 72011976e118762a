import type { Entity } from "hookwork";
import { useComponent, useMembers } from "hookwork/react";
import type { ReactNode } from "react";
import type { Scene } from "../simulation/scene.js";
import { UPGRADES } from "../simulation/upgrades.js";
import { colourOf, formatCompact } from "./format.js";

/** The weapons by the damage that they have dealt. Nothing sorts them: this is the tree's order. */
export function Ranking({ scene }: { scene: Scene }): ReactNode {
  const weapons = useMembers(scene.ranking, { reversed: true });
  return (
    <ol className="ranking" aria-label="Weapons by damage dealt">
      {weapons.map((e) => (
        <Row key={scene.world.handle(e)} scene={scene} weapon={e} />
      ))}
    </ol>
  );
}

function Row({ scene, weapon }: { scene: Scene; weapon: Entity }): ReactNode {
  const { Weapon, ranking } = scene;
  // It selects what is shown, rounded, and so renders far less often than damage is dealt.
  const row = useComponent(weapon, Weapon, ({ kind, level, dealt }) => ({
    kind,
    level,
    dealt: formatCompact(dealt),
    percent: Math.round((100 * dealt) / (Weapon.dealt[ranking.last()] || 1)),
  }));
  if (!row) return null;
  return (
    <li style={{ color: colourOf(row.kind) }}>
      <span>
        {UPGRADES[row.kind].name} <small>{row.level}</small>
      </span>
      <b>{row.dealt}</b>
      <i style={{ width: `${row.percent}%` }} />
    </li>
  );
}
