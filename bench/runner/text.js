// Results as the terminal shows them.
import { amount } from "./figures.js";
import { hasFailed, hasMissed, spreadOf, verdictsOf } from "./results.js";

export const indent = (text, depth) => text.replace(/^(?=.)/gm, " ".repeat(depth));

function formatFigures(contender, { quantity, unit }) {
  if (contender.error) return `FAILED\n${indent(contender.error, 2)}`;
  if (contender.skipped) return `skipped: ${contender.skipped}`;
  const { median, lowest, highest } = spreadOf(contender);
  const show = (value) => amount(value, quantity, median);
  const per = unit ? ` per ${unit}` : "";
  const rounds = contender.values.length;
  const range = rounds > 1 ? `${show(lowest)} to ${show(highest)}, ${rounds} rounds` : "1 round";
  const notes = [...new Set(contender.notes)].map((note) => `\n  ${note}`);
  return `${show(median).padStart(9)}${per} (${range})${notes.join("")}`;
}

export function formatResult(result) {
  const heading = `${result.title} [${result.name}, ${result.engine}]`;
  if (result.report) return `${heading}\n${result.report.text}`;
  const width = Math.max(...result.contenders.map(({ name }) => name.length)) + 2;
  const lines = [
    ...result.contenders.map((one) => one.name.padEnd(width) + formatFigures(one, result)),
    ...verdictsOf(result).map(({ isMet, text }) => `${isMet ? "met" : "MISSED"}: ${text}`),
    ...(result.disagreement ? [`FAILED: ${result.disagreement}`] : []),
  ];
  return `${heading}\n${indent(lines.join("\n"), 2)}`;
}

export function formatSummary(results) {
  const list = (label, test) => {
    const names = results.filter(test).map(({ name }) => name);
    return names.length > 0 ? [`${label}: ${names.join(", ")}`] : [];
  };
  const lines = [...list("Missed a target", hasMissed), ...list("Failed", hasFailed)];
  return lines.join("\n") || "No target was missed.";
}
