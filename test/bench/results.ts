/** A result as the runner records it, with `figures` giving each contender's rounds. */
export const resultOf = (figures, more = {}) => ({
  name: "walk",
  title: "Walk",
  unit: "entity",
  size: 10,
  quantity: "nanoseconds",
  goals: [],
  engine: "Node",
  version: "Node 20",
  machine: "2 x CPU",
  answer: "7",
  contenders: Object.entries(figures).map(([name, values]) => ({ name, values })),
  ...more,
});
