/** Plays a program on plain objects, as `Player` does on a world. */
import { choose, turnOf, type Frame, type Operation, type Scripts } from "../program.js";
import { Crew } from "./crew.js";
import { EFFECTS } from "./effects.js";
import { Refusal, State } from "./state.js";
import { numberOf, numbersOf } from "./things.js";

const system = (name: string, every = 1, offset = 0, when = () => true) => ({
  name,
  every,
  offset,
  when,
  enabled: true,
  elapsed: 0,
});

export class Model {
  readonly state: State = new State((thing) => this.crew.cancelAllOf(thing));
  readonly crew: Crew = new Crew(
    (operation) => this.perform(operation),
    (entry) => this.state.log.push(entry),
  );
  /** In running order. */
  readonly systems = [
    system("input"),
    system("sense", 2, 0, () => numberOf(this.state.leader) === 0),
    system("think", 3, 1),
    system("move", 1, 0, () => !this.state.isPaused),
    system("tasks"),
  ];
  tick = 0;
  time = 0;
  deferrals = 0;
  /** Set by `fail`, which ends its system and the step. */
  hasFailed = false;
  private readonly deferred: Operation[] = [];

  constructor(readonly scripts: Scripts) {}

  play({ operations, dt }: Frame): void {
    const { state } = this;
    [state.log, state.retargeted, this.deferrals, this.hasFailed] = [[], [], 0, false];
    for (const operation of operations) this.perform(operation);
    this.tick++;
    this.time += dt;
    state.held = [];
    for (const system of this.systems) system.elapsed += dt;
    for (let i = 0; i < this.systems.length && !this.hasFailed; i++) this.giveTurn(i, dt);
    state.held = undefined;
  }

  defer(operation: Operation): void {
    if (this.state.held) this.deferred.push(operation);
    else this.perform(operation);
  }

  private giveTurn(index: number, dt: number): void {
    const system = this.systems[index];
    const elapsed = system.every === 1 ? dt : system.elapsed;
    if (this.tick % system.every !== system.offset) return;
    system.elapsed = 0;
    if (!system.enabled || !system.when()) return;
    if (system.name === "tasks") this.crew.run(this.time);
    else {
      this.state.log.push({ system: system.name, dt: elapsed });
      for (const operation of turnOf(this.scripts, index, this.tick)) {
        if (!this.hasFailed) this.perform(operation);
      }
    }
    while (this.deferred.length > 0) this.perform(this.deferred.shift()!);
    if (this.hasFailed) this.state.log.push(`System "${system.name}": planned`);
  }

  private perform(operation: Operation): void {
    const { living, log } = this.state;
    const choice = choose(operation, numbersOf(living));
    const [a, b] = [choice.a, choice.b].map((number) => living.find(({ e }) => e === number)!);
    const relation = (choice.n >> 1) % 2;
    try {
      const result = EFFECTS[choice.name](this.state, { ...choice, a, b, relation }, this);
      if (choice.name !== "fail") log.push([choice.name, result]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      log.push([choice.name, error.message]);
    }
  }
}
