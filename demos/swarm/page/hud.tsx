import { NONE } from "hookwork";
import { useComponent, useResource, useSize } from "hookwork/react";
import type { ReactNode } from "react";
import { formatNumber } from "../../shared/settings.js";
import type { Scene } from "../simulation/scene.js";
import { experienceFor } from "../simulation/upgrades.js";
import { titleOf } from "../simulation/waves.js";
import type { Demo } from "./demo.js";
import { formatTime } from "./format.js";
import { Ranking } from "./ranking.js";

export function Hud({ demo }: { demo: Demo }): ReactNode {
  const { scene } = demo;
  const { mode, isMuted } = useResource(demo.Menu);
  const { phase, wave } = useResource(scene.Run, ({ phase, wave }) => ({ phase, wave }));
  if (mode === "title" || phase === "over") return null;
  return (
    <div className="hud" data-live={mode === "playing" && phase === "playing"}>
      <Vitals scene={scene} />
      <Tally scene={scene} />
      <Ranking scene={scene} />
      <QueenBar scene={scene} />
      {/* A new key starts the animation again. */}
      <p key={wave} className="banner" role="status">
        <b>Wave {wave}</b> {titleOf(wave)}
      </p>
      <div className="buttons">
        <button onClick={() => demo.pause()}>Pause</button>
        <button onClick={() => demo.toggleSound()}>{isMuted ? "Unmute" : "Mute"}</button>
      </div>
    </div>
  );
}

function Bar({ name, value, max }: { name: string; value: number; max: number }): ReactNode {
  return (
    <div className="bar" role="meter" aria-label={name} aria-valuenow={value} aria-valuemax={max}>
      <i style={{ scale: `${Math.min(value / max, 1)} 1` }} />
    </div>
  );
}

function Vitals({ scene }: { scene: Scene }): ReactNode {
  const run = useResource(scene.Run, ({ health, maxHealth, level, experience, hurtTick }) => ({
    health,
    maxHealth,
    level,
    experience,
    hurtTick,
  }));
  return (
    <>
      {run.hurtTick > 0 && <div key={run.hurtTick} className="wound" />}
      <div className="vitals" data-low={run.health <= 30}>
        <span>Hull {run.health}</span>
        <Bar name="Hull" value={run.health} max={run.maxHealth} />
        <span>Level {run.level}</span>
        <Bar name="Experience" value={run.experience} max={experienceFor(run.level)} />
      </div>
    </>
  );
}

function Tally({ scene }: { scene: Scene }): ReactNode {
  const { score, wave, time } = useResource(scene.Run, ({ score, wave, steps }) => ({
    score,
    wave,
    time: formatTime(steps),
  }));
  const enemies = useSize(scene.grid);
  return (
    <div className="tally">
      <b id="score">{formatNumber(score)}</b>
      <span>
        Wave {wave} · {time}
      </span>
      <span>{formatNumber(enemies)} enemies</span>
    </div>
  );
}

function QueenBar({ scene }: { scene: Scene }): ReactNode {
  const { world, Enemy, Boss, Run } = scene;
  const queen = useResource(Run, ({ boss }) => (boss === NONE ? NONE : world.handle(boss)));
  const health = useComponent(queen, Enemy, (enemy) => Math.ceil(enemy.health));
  const boss = useComponent(queen, Boss);
  if (health === undefined || !boss) return null;
  return (
    <div className="queen">
      The Queen
      <Bar name="The Queen" value={health} max={boss.maxHealth} />
    </div>
  );
}
