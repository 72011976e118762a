// Shows how far a run is, on standard error.

const BAR = 20;

const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;

/** A terminal gets one line that is rewritten for each job; a log gets a line for each case. */
export function createProgress(total, stream = process.stderr) {
  const start = performance.now();
  const wipe = stream.isTTY ? "\r\x1b[K" : "";
  let done = 0;
  let current;
  return {
    /** Call it as each job starts. */
    begin(name, detail) {
      const time = clock(Math.floor((performance.now() - start) / 1000));
      const status = `${Math.floor((100 * done) / total)}% ${time} ${name}`;
      if (stream.isTTY) {
        const bar = "█".repeat(Math.floor((BAR * done) / total)).padEnd(BAR, "░");
        stream.write(wipe + `${bar} ${status} ${detail}`.slice(0, (stream.columns || 80) - 1));
      } else if (name !== current) stream.write(`[${status}]\n`);
      current = name;
      done++;
    },
    /** Counts a job that will not run. */
    skip: () => void done++,
    print(text) {
      stream.write(wipe);
      console.log(text);
    },
  };
}
