// Draws results as an SVG image: a panel of bars for each case that times several contenders.
import { amount } from "./figures.js";
import { measuredIn, spreadOf } from "./results.js";

const WIDTH = 880;
const MARGIN = 28;
const GUTTER = 40;
const ROW = 22;
const LINE = 18;
/** The room for a figure after the longest bar. */
const FIGURE = 62;
/** The least room for names, so that the bars of most panels line up. */
const NAMES = 124;
/** Generous widths of a letter, since the font is the reader's. */
const LETTER = { title: 7.9, label: 7.2 };

// The image has a ground of its own, so it reads on any page, whichever scheme the reader prefers.
const STYLE = `
svg { --ground: #fff; --edge: #d8dee6; --ink: #1c2430; --soft: #596575; --ours: #e8590c; --peer: #8795a8; }
@media (prefers-color-scheme: dark) {
  svg { --ground: #10151c; --edge: #2d3643; --ink: #e8edf4; --soft: #9aa7b8; --ours: #ff8f3f; --peer: #62728a; }
}
text { font: 12px system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; fill: var(--soft); }
.ground { fill: var(--ground); stroke: var(--edge); }
.heading { font-size: 20px; font-weight: 700; fill: var(--ink); }
.title { font-size: 13px; font-weight: 600; fill: var(--ink); }
.rule { stroke: var(--edge); }
.spread { stroke: var(--ink); opacity: 0.55; fill: none; }
.bar { fill: var(--peer); }
.ours .bar { fill: var(--ours); }
.ours text { font-weight: 600; fill: var(--ink); }
.yardstick .bar { fill: none; stroke: var(--peer); }`;

/** Contenders that show what is possible, and are no library for JavaScript. */
const YARDSTICK = /^(plain |Boost)/;

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escape = (text) => text.replace(/[&<>"]/g, (c) => ENTITIES[c]).replace(/\p{Cc}/gu, " ");
const round = (value) => Math.round(10 * value) / 10;
const unique = (items) => [...new Set(items)];

const text = (x, y, content, attributes = "") =>
  `<text x="${round(x)}" y="${y}"${attributes && ` ${attributes}`}>${escape(content)}</text>`;

/** Breaks `sentence` between words into lines of at most `length` letters. */
function wrap(sentence, length) {
  const lines = [];
  for (const word of sentence.split(" ")) {
    if (lines.at(-1)?.length + word.length < length) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The fastest first. A case that names no library compares Hookwork with itself. */
function rowsOf(result) {
  const isOurs = (name) => /hookwork/i.test(name);
  const isInternal = !result.isPartial && !result.contenders.some(({ name }) => isOurs(name));
  const kindOf = (name) =>
    YARDSTICK.test(name) ? "yardstick" : isInternal || isOurs(name) ? "ours" : "peer";
  return measuredIn(result)
    .map((one) => ({ name: one.name, kind: kindOf(one.name), ...spreadOf(one) }))
    .sort((a, b) => a.median - b.median);
}

/** A bar's length is speed, so that one slow contender does not flatten all the others. */
function drawRow({ name, kind, median, lowest, highest }, y, left, lengthOf) {
  const [slowest, fastest] = [highest, lowest].map((time) => round(left + lengthOf(time)));
  const length = round(Math.max(1.5, lengthOf(median)));
  const whisker = `M${slowest} ${y + 4}v6m0 -3H${fastest}m0 -3v6`;
  return [
    `<g class="${kind}">`,
    text(left - 8, y + 11, name, 'text-anchor="end"'),
    `<rect class="bar" x="${round(left)}" y="${y}" width="${length}" height="14" rx="2"/>`,
    fastest - slowest >= 3 ? `<path class="spread" d="${whisker}"/>` : "",
    text(Math.max(fastest, left + length) + 6, y + 11, amount(median, "nanoseconds")),
    "</g>",
  ].join("");
}

function drawPanel({ titles, caption, rows }, width) {
  const top = 26 + titles.length * LINE + 14;
  const left = Math.max(NAMES, ...rows.map(({ name }) => 8 + name.length * LETTER.label));
  const best = Math.min(...rows.map(({ lowest }) => lowest));
  const lengthOf = (time) => ((width - left - FIGURE) * best) / time;
  const parts = [
    `<path class="rule" d="M0 0H${width}"/>`,
    ...titles.map((line, i) => text(0, 26 + i * LINE, line, 'class="title"')),
    text(0, 26 + titles.length * LINE, caption),
    ...rows.map((row, i) => drawRow(row, top + i * ROW, left, lengthOf)),
  ];
  return { markup: parts.join("\n"), height: top + rows.length * ROW + 12 };
}

export function drawChart(results) {
  const shown = results.filter((one) => one.quantity === "nanoseconds" && rowsOf(one).length > 1);
  const columns = shown.length > 1 ? 2 : 1;
  const width = (WIDTH - 2 * MARGIN - (columns - 1) * GUTTER) / columns;
  const hasEngines = unique(shown.map(({ engine }) => engine)).length > 1;
  const panels = shown.map((result) => ({
    titles: wrap(result.title, width / LETTER.title),
    caption: `${result.name} · time per ${result.unit}${hasEngines ? ` · ${result.engine}` : ""}`,
    rows: rowsOf(result),
  }));

  const legend =
    shown.length > 0
      ? "Longer is faster. Bars are medians, and whiskers span the rounds. A hollow bar is a plain loop or native code."
      : "None of these cases timed two contenders or more.";
  const parts = [
    text(MARGIN, 46, "Hookwork benchmarks", 'class="heading"'),
    text(MARGIN, 68, legend),
  ];
  let y = 88;
  for (let i = 0; i < panels.length; i += columns) {
    const drawn = panels.slice(i, i + columns).map((panel) => drawPanel(panel, width));
    drawn.forEach(({ markup }, column) => {
      const x = MARGIN + column * (width + GUTTER);
      parts.push(`<g transform="translate(${x} ${y})">\n${markup}\n</g>`);
    });
    y += Math.max(...drawn.map(({ height }) => height));
  }
  for (const setting of unique(shown.map(({ version, machine }) => `${version}, ${machine}`))) {
    parts.push(text(MARGIN, (y += LINE), setting));
  }
  const height = y + 24;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
<title>Hookwork benchmarks</title>
<style>${STYLE}
</style>
<rect class="ground" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="10"/>
${parts.join("\n")}
</svg>
`;
}
