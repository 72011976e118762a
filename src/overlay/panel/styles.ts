/**
 * The overlay's style sheet. A page's rules can reach only the host element, and there an
 * `!important` rule from inside the shadow root overrides them. `all: initial` does not reset
 * `direction` or custom properties, so those are set here. Sizes are in px, because `rem` would
 * follow the page's font size.
 */
export const STYLES = `
:host { all: initial !important; display: contents !important; direction: ltr !important; }
:host::before, :host::after { content: none !important; }
* { box-sizing: border-box; margin: 0; min-width: 0; }
[hidden] { display: none !important; }

.overlay {
  --back: #14161c; --raised: #1d2029; --hover: #2a2e3b; --line: #2c303d;
  --text: #e6e8ef; --muted: #9aa1b4; --accent: #7cb8ff; --warn: #ffc46b; --bad: #ff8f8f;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  --control: 24px;
  position: fixed; z-index: 2147483000; display: flex;
  max-width: calc(100% - 16px); max-height: max(100% - 16px, 200px);
  color: var(--text); color-scheme: dark; accent-color: var(--accent);
  font: 12px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums;
  -webkit-tap-highlight-color: transparent; -webkit-text-size-adjust: none;
}
.overlay.inside { position: absolute; }
[data-corner^="top"] { top: max(8px, env(safe-area-inset-top)); }
[data-corner^="bottom"] { bottom: max(8px, env(safe-area-inset-bottom)); }
[data-corner$="left"] { left: max(8px, env(safe-area-inset-left)); }
[data-corner$="right"] { right: max(8px, env(safe-area-inset-right)); }

.panel {
  display: flex; flex-direction: column; width: 420px; overflow: hidden; contain: content;
  background: var(--back); border: 1px solid var(--line); border-radius: 8px;
  box-shadow: 0 6px 24px #0007; user-select: text; -webkit-user-select: text;
}
/* Were it to grow upwards, its tabs and its graph would move from under the pointer. */
[data-corner^="bottom"]:has(> .opener[hidden]) { height: 520px; }
.panel > * { flex: none; }
.panel > .body {
  flex: 0 1 auto; min-height: 0; padding: 10px; overflow: hidden auto;
  overscroll-behavior: contain; scrollbar-width: thin; scrollbar-color: #454b5e transparent;
}
header, .bar { display: flex; align-items: center; gap: 6px; }
header { padding: 8px 10px; }
header > b { font-size: 13px; font-weight: 600; }
header > .kind, .bar > h2 { flex: 1; }
.bar { margin: 8px 0; }
h2 { font-size: 13px; font-weight: 600; white-space: nowrap; }
h3 { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 6px; font-size: 12px; font-weight: 600; overflow-wrap: anywhere; }
.kind, .note { color: var(--muted); font-size: 11px; font-weight: 400; }
.note { margin-top: 8px; }
.hint {
  margin: 6px 0; padding: 5px 8px; border-left: 2px solid var(--warn); border-radius: 0 4px 4px 0;
  background: #ffc46b17; color: #ffdca6; overflow-wrap: anywhere;
}
.over { color: var(--bad) !important; }

button, input, select, textarea { font: inherit; color: inherit; }
button {
  flex: none; min-height: var(--control); min-width: var(--control); padding: 0 8px; cursor: pointer;
  background: var(--raised); border: 1px solid var(--line); border-radius: 5px;
  touch-action: manipulation; user-select: none; -webkit-user-select: none;
}
button:disabled { color: var(--muted); opacity: 0.6; cursor: default; }
@media (hover: hover) { button:enabled:hover { background: var(--hover); } }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
button[aria-pressed="true"] { border-color: var(--accent); color: var(--accent); }
button.paused { border-color: var(--warn); color: var(--warn); }
.close { padding: 0; font-size: 15px; line-height: 1; }
.opener {
  display: flex; align-items: flex-end; justify-content: center; gap: 2px;
  width: 34px; height: 34px; padding: 9px 0; border-radius: 8px; opacity: 0.85;
}
.opener > i { width: 3px; height: 55%; background: var(--accent); }
.opener > i:nth-child(2) { height: 100%; }
.opener > i:nth-child(3) { height: 75%; }

.meters { display: grid; grid-template-columns: repeat(3, 1fr); gap: 6px; padding: 0 10px 4px; }
.meter { padding: 4px 6px; background: var(--raised); border-radius: 5px; }
.meter > p { display: flex; justify-content: space-between; align-items: baseline; white-space: nowrap; }
.meter b { font-weight: 600; }
/* Only the 74 x 30 graph of an 80 x 48 stats.js panel shows: its caption rounds to whole numbers. */
.plot { position: relative; height: 20px; margin: 2px 0; overflow: hidden; }
.plot:empty { display: none; }
.plot > canvas {
  position: absolute; left: -4.1%; top: -50%; width: 108.2% !important; height: 160% !important;
}

.tabs { display: flex; padding: 0 10px; border-bottom: 1px solid var(--line); }
.tabs > button {
  padding: 6px 10px; color: var(--muted); background: none;
  border: 0; border-bottom: 2px solid transparent; border-radius: 0;
}
.tabs > [aria-selected="true"] { color: var(--text); border-color: var(--accent); }

.graph { position: relative; background: var(--raised); border-radius: 5px; cursor: crosshair; touch-action: pan-y; }
.graph:focus-visible { outline-offset: 1px; }
.graph > canvas { display: block; width: 100%; height: 96px; border-radius: 5px; }
.graph > span {
  position: absolute; padding: 0 4px; background: #14161cd9; border-radius: 3px;
  font-size: 10px; color: var(--muted); pointer-events: none;
}
.graph > .scale { top: 2px; right: 2px; }
.graph > .budget { left: 2px; color: var(--warn); }
.bar > .summary { flex: 1; color: var(--muted); font-size: 11px; }
.picked { margin-bottom: 8px; padding: 6px 8px; background: var(--raised); border-radius: 5px; }

table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 3px 0 3px 4px; font-weight: 400; text-align: right; white-space: nowrap; }
th { overflow: hidden; text-overflow: ellipsis; }
thead th { width: 46px; padding-left: 0; color: var(--muted); font-size: 11px; border-bottom: 1px solid var(--line); }
th:first-child { width: auto; padding-left: 0; text-align: left; }
th > .kind { margin-left: 6px; }
tr.step > * { font-weight: 600; border-bottom: 1px solid var(--line); }
tr.coarse > td:not(:nth-child(3)) { color: var(--muted); }
.swatch { display: inline-block; width: 8px; height: 8px; margin-right: 6px; border-radius: 2px; }
.picked thead th:nth-child(2) { width: 30%; text-align: left; }
.share { display: block; height: 6px; border-radius: 2px; }
.containers thead th:not(:first-child) { width: 56px; }
.containers tbody { border-bottom: 1px solid var(--line); }
.containers tbody > :first-child > * { padding-top: 4px; padding-bottom: 0; }
.containers td[colspan] { padding: 0 0 4px; text-align: left; white-space: normal; }
.containers .link { max-width: 100%; padding: 0; overflow: hidden; text-overflow: ellipsis; text-align: left; }

input:not([type="checkbox"]), select, textarea {
  width: 100%; min-height: var(--control); padding: 3px 6px;
  background: var(--raised); border: 1px solid var(--line); border-radius: 4px;
}
input[type="search"] { padding: 5px 8px; }
::placeholder { color: var(--muted); opacity: 1; }
textarea { max-height: 120px; resize: vertical; field-sizing: content; }
@supports (field-sizing: content) { textarea { resize: none; } }
.value > [readonly] { color: var(--muted); background: none; }
.value > [aria-invalid="true"] { border-color: var(--bad) !important; outline-color: var(--bad); }
.results { max-height: 264px; margin-top: 4px; overflow: hidden auto; scrollbar-width: thin; }
.result {
  display: block; width: 100%; padding: 0 4px; background: none; border: 0; color: var(--muted);
  text-align: left; white-space: nowrap; overflow: hidden; text-overflow: ellipsis;
}
.result > b { display: inline-block; min-width: 48px; color: var(--accent); font-weight: 400; }
.link { padding: 0 4px; color: var(--accent); background: none; border: 0; }
fieldset { padding: 0; border: 0; }
[data-gone="true"] > :not(.hint) { opacity: 0.55; }
.sheet > .note { margin-bottom: 8px; }
.place { display: grid; grid-template-columns: 36% 1fr; gap: 8px; align-items: baseline; }
.place, .component { padding: 3px 0; border-top: 1px solid var(--line); }
.component { padding: 6px 0; }
.directions, .direction, .links { display: flex; flex-wrap: wrap; align-items: baseline; }
.direction { min-width: 50%; }
.data { margin-right: 6px; color: var(--muted); font-size: 11px; overflow-wrap: anywhere; }
.field { display: grid; grid-template-columns: 26% 1fr 44px; gap: 0 8px; align-items: center; margin-top: 3px; }
.field > .name { overflow-wrap: anywhere; }
.value { display: flex; align-items: center; gap: 4px; min-height: var(--control); }
.value > :not(button) { font-family: var(--mono); }
.error { grid-column: 1 / -1; margin: 2px 0; color: var(--bad); overflow-wrap: anywhere; }

/* A finger needs more room, and Safari zooms in on a field whose text is under 16px. */
@media (pointer: coarse) {
  .overlay { --control: 34px; }
  input, select, textarea { font-size: 16px; }
  input[type="checkbox"] { width: 22px; height: 22px; }
  .opener { width: 40px; height: 40px; padding: 12px 0; }
}
/* Some of the game stays in sight on a phone. */
@media (max-width: 480px) {
  .overlay { max-height: max(68%, 200px); }
}
`;
