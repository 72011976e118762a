/** Wing and Gong's search for a sequential order of a history, with Lowe's memoisation. */
export interface Call {
  thread: number;
  name: string;
  args: number[];
  result?: unknown;
  start: number;
  end: number;
}

export interface Model<State> {
  /** States and results are compared as JSON. */
  initial: State;
  /** Must leave `state` as it is. */
  apply(state: State, name: string, args: number[]): [next: State, result: unknown];
}

export function isLinearizable<State>(history: Call[], model: Model<State>): boolean {
  const tried = new Set<string>();
  const search = (left: number[], state: State): boolean => {
    if (left.length === 0) return true;
    const key = JSON.stringify([left, state]);
    if (tried.has(key)) return false;
    tried.add(key);
    const firstEnd = Math.min(...left.map((i) => history[i].end));
    return left.some((i) => {
      const { name, args, result, start } = history[i];
      if (start > firstEnd) return false;
      const [next, expected] = model.apply(state, name, args);
      if (JSON.stringify(expected) !== JSON.stringify(result)) return false;
      return search(
        left.filter((other) => other !== i),
        next,
      );
    });
  };
  return search([...history.keys()], model.initial);
}

export function formatHistory(history: Call[]): string {
  const line = ({ thread, name, args, result, start, end }: Call): string =>
    `  ${String(start)}..${String(end)} thread ${String(thread)}: ${name}(${args.join(", ")}) = ${JSON.stringify(result)}`;
  return history.map(line).join("\n");
}
