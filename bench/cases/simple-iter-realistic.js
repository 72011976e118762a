import { inRealisticProgram } from "../ecs/contenders.js";
import * as alone from "./simple-iter.js";

export * from "./simple-iter.js";
export const { title, contenders } = inRealisticProgram(alone);
