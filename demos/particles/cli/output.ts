import { formatNumber } from "../settings.js";
import type { Report } from "./measure.js";

const row = (name: string, value: string): string => name.padEnd(16) + value.padStart(10);

export function formatReport(report: Report): string {
  const { count, steps, seed, msPerStep, systems, containers, particles, entities } = report;
  const threads = report.threads === 1 ? "1 thread" : `${report.threads} threads`;
  const time = ([name, ms]: [string, number]): string =>
    row(name, ms.toFixed(3)) + `${Math.round((100 * ms) / msPerStep)}%`.padStart(6);
  return [
    `${formatNumber(count)} particles, ${formatNumber(steps)} steps, seed ${seed}, ${threads}`,
    "",
    row("System", "ms/step"),
    ...Object.entries(systems).map(time),
    time(["whole step", msPerStep]),
    "",
    row("Container", "size"),
    ...Object.entries(containers).map(([tag, size]) => row(tag, formatNumber(size))),
    "",
    `${formatNumber(particles)} particles and ${formatNumber(entities)} entities are alive.`,
    `checksum ${report.checksum}`,
  ].join("\n");
}

interface Terminal {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** A line that rewrites itself at each percent and is gone at the end. A pipe or a file gets none. */
export function progressLine(terminal: Terminal, steps: number): (done: number) => void {
  let shown = -1;
  return (done) => {
    const percent = Math.floor((100 * done) / steps);
    if (terminal.isTTY !== true || percent === shown) return;
    shown = percent;
    terminal.write(`\r\x1b[K${done < steps ? `Step ${done} of ${steps} (${percent}%)` : ""}`);
  };
}
