import { element, setText } from "../../shared/dom.js";
import type { Duel, Side } from "../simulation/duel.js";
import { PLAYERS } from "../simulation/scene.js";
import { GHOST_FRAMES } from "./arena-view.js";
import { NAMES } from "./art.js";
import { drawTimeline } from "./timeline.js";

const show = (id: string, text: string): void => setText(element(id, HTMLElement), text);
const hex = (checksum: number): string => checksum.toString(16).padStart(8, "0");

function bannerOf({ winner, scene: { Match } }: Side): string {
  if (winner !== undefined) return `${NAMES[winner]} wins`;
  if (Match.phase === "ready") return `Round ${Match.scores[0] + Match.scores[1] + 1}`;
  return Match.phase === "fight" ? "" : "Knockout";
}

function showCue({ player, history, peer }: Side): void {
  let age = 0;
  while (age < GHOST_FRAMES && history.ago(age).depth === 0) age++;
  const { depth } = history.ago(age);
  const rewind = age < GHOST_FRAMES ? `◀◀ ${depth} ${depth === 1 ? "tick" : "ticks"}` : "";
  const isStalled = history.ago(0).hasWaited && !peer.rollback.canStep;
  show(`cue-${player}`, isStalled ? "Waiting for inputs" : rewind);
}

export function showSide(side: Side): void {
  const { player, scene, peer, history } = side;
  const { rewinds } = peer.rollback.stats;
  show(`netcode-${player}`, `${rewinds} ${rewinds === 1 ? "rewind" : "rewinds"}`);
  for (const scorer of PLAYERS) show(`score-${player}-${scorer}`, `${scene.Match.scores[scorer]}`);
  show(`banner-${player}`, bannerOf(side));
  element(`rematch-${player}`, HTMLElement).hidden = side.winner === undefined;
  showCue(side);
  drawTimeline(element(`timeline-${player}`, HTMLCanvasElement), history);
}

/** What the first peer has compared, unless only the second has found a difference so far. */
export function showAudit({ sides }: Duel): void {
  const { player, peer } = sides.find((side) => side.peer.audit.isDesynced) ?? sides[0];
  const { tick, mine, theirs, isDesynced } = peer.audit;
  document.body.classList.toggle("desynced", isDesynced);
  show("verdict", isDesynced ? "DESYNC" : tick > 0 ? "In sync" : "");
  show("audit-tick", tick > 0 ? `at confirmed tick ${tick}` : "No tick is confirmed yet");
  show("equals", isDesynced ? "≠" : tick > 0 ? "=" : "");
  for (const whose of PLAYERS) {
    show(`checksum-${whose}`, tick > 0 ? hex(whose === player ? mine : theirs) : "········");
  }
}
