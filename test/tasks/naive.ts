/** A scheduler with the API of `Tasks` that keeps one array of tasks, and scans it for everything. */
import { NONE, TaskInterrupt, type Entity } from "hookwork";

type Options = { timeout?: number; consume?: boolean };
type Request = Options & { on?: NaiveFlags | NaiveMutex | NaiveTask; mask?: number; all?: boolean };
type Script = (self: NaiveTask) => Generator<unknown, unknown, unknown>;

const misuse = (code: string) => Object.assign(new Error(code), { code });

/** Runs them all, and then throws the first error. */
function runAll(next: () => (() => void) | undefined) {
  const errors: unknown[] = [];
  for (let job = next(); job !== undefined; job = next()) {
    try {
      job();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

export class NaiveRuntime {
  tasks: NaiveTask[] = [];
  turns = 0;
  readonly dying = new Set<Entity>();

  bestFirst(test: (task: NaiveTask) => boolean) {
    const order = (a: NaiveTask, b: NaiveTask) =>
      b.effectivePriority - a.effectivePriority || a.turn - b.turn;
    return this.tasks.filter(test).sort(order);
  }

  /** Lets through whoever waits for `thing` and can have it. */
  offer(thing: Request["on"]) {
    for (const task of this.bestFirst((task) => task.waiting?.on === thing)) {
      if (task.take(task.waiting!)) task.makeReady();
    }
  }
}

export class NaiveFlags {
  value = 0;
  constructor(private readonly runtime: NaiveRuntime) {}
  raise(mask: number) {
    this.value |= mask;
    this.runtime.offer(this);
  }
  clear(mask: number) {
    this.value &= ~mask;
  }
}

export class NaiveMutex {
  owner: NaiveTask | undefined;
}

export class NaiveTasks {
  time = 0;
  /** Those that may have no more turns in this run. */
  spent = new Set<NaiveTask>();

  constructor(
    readonly runtime: NaiveRuntime,
    private readonly maxResumptions: number,
  ) {}

  get own() {
    return this.runtime.tasks.filter((task) => task.home === this);
  }
  get size() {
    return this.own.length;
  }
  count(entity: Entity) {
    return this.own.filter((task) => task.isOwned && task.entity === entity).length;
  }
  each(visit: (task: NaiveTask) => void) {
    for (const task of this.own) if (!task.isDone) visit(task);
  }
  eachOf(entity: Entity, visit: (task: NaiveTask) => void) {
    this.each((task) => task.isOwned && task.entity === entity && visit(task));
  }

  start(entity: Entity, script: Script, { name, priority }: { name: string; priority: number }) {
    const task = new NaiveTask(this, entity, name, priority, script);
    this.runtime.tasks.push(task);
    this.spent.add(task);
    task.makeReady();
    if (this.runtime.dying.has(entity)) task.cancel();
    return task;
  }

  cancelAll(entity: Entity) {
    runAll(() => {
      const task = this.own.find((task) => task.isOwned && task.entity === entity);
      if (task) task.isOwned = false;
      return task && (() => task.cancel());
    });
  }

  run(dt: number) {
    this.time += dt;
    const due = this.own.filter((task) => task.waiting && task.deadline <= this.time);
    due.sort((a, b) => a.deadline - b.deadline || a.turn - b.turn).forEach((t) => t.makeReady());
    this.spent.clear();
    let left = this.maxResumptions;
    runAll(() => {
      const [task] = this.runtime.bestFirst(
        (task) => task.home === this && task.state === "ready" && !this.spent.has(task),
      );
      if (task === undefined || left-- === 0) return undefined;
      this.spent.add(task);
      return () => task.run();
    });
  }
}

/** A task, and its context too. */
export class NaiveTask {
  status = "ready";
  turn = 0;
  deadline = Infinity;
  resumptions = 0;
  isOwned: boolean;
  waiting: Request | undefined;
  result: unknown;
  readonly task = this;
  private isSuspended = false;
  private ending: string | undefined;
  private pending: TaskInterrupt | undefined;
  private answer: unknown;
  private isServed = false;
  private held: NaiveMutex[] = [];
  private readonly runtime: NaiveRuntime;
  private readonly generator: ReturnType<Script>;

  constructor(
    readonly home: NaiveTasks,
    public entity: Entity,
    readonly name: string,
    public priority: number,
    script: Script,
  ) {
    this.runtime = home.runtime;
    this.isOwned = entity !== NONE;
    this.generator = script(this);
  }

  get isDone() {
    return !this.runtime.tasks.includes(this);
  }
  get state() {
    return this.isSuspended && this.status !== "running" ? "suspended" : this.status;
  }
  get effectivePriority(): number {
    const blocked = this.runtime.tasks.filter((t) => this.held.some((m) => t.waiting?.on === m));
    return Math.max(this.priority, ...blocked.map((task) => task.effectivePriority));
  }
  private get isOpen() {
    return !this.isDone && this.ending === undefined;
  }

  sleep = (timeout: number) => this.ask({ timeout });
  waitAny = (on: NaiveFlags, mask: number, options: Options) => this.ask({ on, mask, ...options });
  waitAll = (on: NaiveFlags, mask: number, options: Options) =>
    this.ask({ on, mask, all: true, ...options });
  lock = (on: NaiveMutex, options: Options) => this.ask({ on, ...options });
  join = (on: NaiveTask, options: Options) => this.ask({ on, ...options });

  unlock(mutex: NaiveMutex) {
    if (mutex.owner !== this) throw misuse("NOT_LOCK_OWNER");
    this.held = this.held.filter((other) => other !== mutex);
    mutex.owner = undefined;
    this.runtime.offer(mutex);
  }

  suspend() {
    return this.isOpen && !this.isSuspended && (this.isSuspended = true);
  }
  resume() {
    if (!this.isOpen || !this.isSuspended) return false;
    this.isSuspended = false;
    if (this.status === "ready") this.makeReady();
    return true;
  }
  interrupt(reason: unknown) {
    if (!this.isOpen || this.pending) return false;
    this.pending = new TaskInterrupt(reason);
    if (this.waiting) this.makeReady();
    return true;
  }
  detach() {
    if (!this.isOpen || !this.isOwned) return false;
    [this.isOwned, this.entity] = [false, NONE];
    return true;
  }
  cancel() {
    return this.isOpen && this.end("cancelled");
  }
  kill() {
    return !this.isDone && this.ending !== "killed" && this.end("killed");
  }

  makeReady() {
    [this.status, this.waiting, this.turn] = ["ready", undefined, ++this.runtime.turns];
  }

  /** Whether a wait can end now. If so it has, and the answer is set. */
  take({ on, mask = 0, all, consume = false }: Request) {
    if (on instanceof NaiveFlags) {
      const found = on.value & mask;
      if (all ? found !== mask : found === 0) return false;
      if (consume) on.clear(mask);
      [this.answer, this.isServed] = [found, consume];
    } else if (on instanceof NaiveMutex) {
      if (on.owner) return false;
      on.owner = this;
      this.held.push(on);
      this.answer = this.isServed = true;
    } else if (on?.isDone) this.answer = true;
    else return false;
    return true;
  }

  run() {
    this.status = "running";
    this.resumptions++;
    this.guarded(() => {
      while (this.advance());
    });
  }

  /** Runs to the next yield. Returns whether the turn goes on. */
  private advance() {
    const { answer, generator } = this;
    const pending = this.isServed ? undefined : this.pending;
    if (pending) this.pending = undefined;
    [this.answer, this.isServed] = [undefined, false];
    const { done, value } = pending ? generator.throw(pending) : generator.next(answer);
    if (done && !this.ending) this.result = value;
    if (done) return this.finish(this.ending ?? "finished");
    if (this.ending) return this.unwind();
    const request = value as Request | undefined;
    if (request && !this.pending && !this.take(request)) {
      const { on, timeout = Infinity } = request;
      this.answer = on && (on instanceof NaiveFlags ? 0 : false);
      if (!on || timeout > 0) {
        [this.status, this.waiting] = [on ? "waiting" : "sleeping", request];
        [this.deadline, this.turn] = [this.home.time + timeout, ++this.runtime.turns];
        return false;
      }
    }
    if (!this.isSuspended && (request || this.pending)) return true;
    this.makeReady();
    return false;
  }

  private *ask(request: Request) {
    for (let { on } = request; on && !(on instanceof NaiveFlags) && request.timeout !== 0;) {
      const blocker: NaiveTask | undefined = on instanceof NaiveMutex ? on.owner : on;
      if (blocker === this) throw misuse("DEADLOCK");
      on = blocker?.waiting?.on;
    }
    const answer: unknown = yield request;
    return answer;
  }

  private end(ending: string) {
    this.ending = ending;
    if (this.status === "running") return true;
    [this.status, this.waiting] = ["running", undefined];
    this.guarded(() => this.unwind());
    return true;
  }

  private unwind() {
    while (this.ending !== "killed" && !this.generator.return(undefined).done);
    return this.finish(this.ending!);
  }

  private guarded(work: () => void) {
    try {
      work();
    } catch (error) {
      this.finish(error instanceof TaskInterrupt ? (this.ending ?? "cancelled") : "failed");
      if (this.status === "failed") throw error;
    }
  }

  private finish(status: string) {
    for (const mutex of [...this.held].reverse()) this.unlock(mutex);
    this.runtime.tasks = this.runtime.tasks.filter((task) => task !== this);
    [this.status, this.isSuspended] = [status, false];
    this.runtime.offer(this);
    return false;
  }
}
