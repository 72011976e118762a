import type { Core } from "../../world/core.js";
import type { Definition } from "../../base/registry.js";
import type { Codec } from "../model/codec.js";
import { componentCodec } from "./component.js";
import { containerCodec } from "./containers/container.js";
import { eventsCodec } from "./events.js";
import { flagsCodec } from "./flags.js";
import { graphCodec } from "./graph.js";
import { relationCodec } from "./relation.js";
import { resourceCodec } from "./resource.js";
import { systemCodec } from "./system.js";
import { tasksCodec } from "./tasks.js";
import { worldCodec } from "./world.js";

const CODECS: Readonly<Record<string, Codec<never>>> = {
  world: worldCodec,
  component: componentCodec,
  resource: resourceCodec,
  container: containerCodec,
  relation: relationCodec,
  graph: graphCodec,
  system: systemCodec,
  events: eventsCodec,
  flags: flagsCodec,
  tasks: tasksCodec,
};

export const codecOf = ({ kind }: Definition): Codec<object> => CODECS[kind];

/** All that an image has a section for, in an order in which each needs only those before it. */
export function definitionsOf(core: Core): Definition[] {
  const isData = ({ kind }: Definition): boolean => kind === "component" || kind === "resource";
  return [
    { kind: "world", name: "", inner: core },
    ...core.registry.definitions.filter(isData),
    ...core.registry.definitions.filter((definition) => !isData(definition)),
    ...core.schedule.order.map((system) => ({ kind: "system", name: system.name, inner: system })),
  ];
}
