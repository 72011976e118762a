import { refuse } from "../../base/arguments.js";
import { COMMAND, NEXT, SET, SPAWN, SUBJECT, VALUE, VERB } from "./control-block.js";

/** The commands of one thread in one run. Past the end of its log it only counts them. */
export class Commands {
  count = 0;
  /** The count when the present call of the kernel began. */
  callStart = 0;

  constructor(private readonly log: Float64Array) {}

  /** Returns the command's number. */
  add(verb: number, subject: number): number {
    const { log } = this;
    const at = this.count * COMMAND;
    if (at < log.length) {
      log[at + VERB] = verb;
      log[at + SUBJECT] = subject;
      log[at + VALUE] = at;
      log[at + NEXT] = 0;
    }
    return this.count++;
  }

  /** Adds a `SET` to the end of the chain that starts at a `SPAWN`. */
  set(token: unknown, column: number, value: number): void {
    const { log } = this;
    const spawn = typeof token === "number" && Number.isInteger(token) ? ~token : -1;
    const head = spawn * COMMAND;
    const isRecent = spawn >= this.callStart && spawn < this.count;
    if (!isRecent || (head < log.length && log[head + VERB] !== SPAWN)) {
      const expected = "what context.spawn returned in this call of the kernel";
      refuse("The first argument of context.set", expected, token);
    }
    const at = this.add(SET, column) * COMMAND;
    if (at >= log.length) return;
    log[at + VALUE] = value;
    log[log[head + VALUE] + NEXT] = at;
    log[head + VALUE] = at;
  }
}
