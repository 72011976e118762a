import { useResource } from "hookwork/react";
import type { ReactNode } from "react";
import { formatNumber } from "../../shared/settings.js";
import { MAX_LEVEL, UPGRADES, levelOf } from "../simulation/upgrades.js";
import type { Demo } from "./demo.js";
import { colourOf, formatTime } from "./format.js";
import { Ranking } from "./ranking.js";

export function Menus({ demo, notice }: { demo: Demo; notice: string }): ReactNode {
  const { mode } = useResource(demo.Menu);
  const phase = useResource(demo.scene.Run, (run) => run.phase);
  if (mode === "title") return <Title demo={demo} notice={notice} />;
  if (mode === "paused") return <Paused demo={demo} />;
  if (phase === "choosing") return <Offer demo={demo} />;
  return phase === "over" && <GameOver demo={demo} />;
}

const CONTROLS = (
  <dl className="controls">
    <dt>Keyboard</dt>
    <dd>WASD or arrows. P pauses.</dd>
    <dt>Mouse</dt>
    <dd>Click once, and the ship follows.</dd>
    <dt>Touch</dt>
    <dd>Drag anywhere.</dd>
  </dl>
);

function Title({ demo, notice }: { demo: Demo; notice: string }): ReactNode {
  return (
    <section className="menu title">
      <h1>Swarm</h1>
      <p>
        Your weapons fire by themselves. Keep moving, gather <b className="gem">green gems</b> to
        level up, and stay off <b className="danger">marked ground</b>. Can you last five minutes?
      </p>
      {CONTROLS}
      {notice && <p className="notice">{notice}</p>}
      <button className="primary" autoFocus onClick={() => demo.start()}>
        Play
      </button>
    </section>
  );
}

function Paused({ demo }: { demo: Demo }): ReactNode {
  return (
    <section className="menu">
      <h2>Paused</h2>
      {CONTROLS}
      <button className="primary" autoFocus onClick={() => demo.resume()}>
        Resume
      </button>
      <button onClick={() => demo.start()}>Start again</button>
    </section>
  );
}

function Offer({ demo }: { demo: Demo }): ReactNode {
  const { level, offer } = useResource(demo.scene.Run, ({ level, offer }) => ({ level, offer }));
  return (
    <section key={level} className="menu offer" aria-label="Choose an upgrade">
      <h2>Level {level}</h2>
      <div className="cards">
        {offer.map((upgrade, i) => {
          const { name, text, more = text } = UPGRADES[upgrade];
          const owned = levelOf(demo.scene, upgrade);
          return (
            <button
              key={upgrade}
              style={{ color: colourOf(upgrade) }}
              autoFocus={i === 0}
              onClick={() => demo.choose(i)}
            >
              <b>{name}</b>
              <kbd>{i + 1}</kbd>
              <span>{owned > 0 ? more : text}</span>
              <small aria-label={`Level ${owned + 1} of ${MAX_LEVEL}`}>
                {"●".repeat(owned + 1).padEnd(MAX_LEVEL, "○")} {owned === 0 && "New"}
              </small>
            </button>
          );
        })}
      </div>
    </section>
  );
}

function GameOver({ demo }: { demo: Demo }): ReactNode {
  const { score, steps, wave, kills, mostEnemies } = useResource(demo.scene.Run);
  const { best } = useResource(demo.Menu);
  const facts = {
    Time: formatTime(steps),
    Wave: wave,
    Kills: formatNumber(kills),
    "Peak swarm": formatNumber(mostEnemies),
  };
  return (
    <section className="menu over">
      <h2>Game over</h2>
      <p>
        <b id="final-score">{formatNumber(score)}</b>
        {best > 0 && (score === best ? "Your best yet" : `Your best is ${formatNumber(best)}`)}
      </p>
      <dl className="facts">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Ranking scene={demo.scene} />
      <button className="primary" autoFocus onClick={() => demo.start()}>
        Play again
      </button>
    </section>
  );
}
