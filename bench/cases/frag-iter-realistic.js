import { inRealisticProgram } from "../ecs/contenders.js";
import * as alone from "./frag-iter.js";

export * from "./frag-iter.js";
export const { title, contenders } = inRealisticProgram(alone);
