import { inRealisticProgram } from "../ecs/contenders.js";
import * as alone from "./entity-cycle.js";

export * from "./entity-cycle.js";
export const { title, contenders } = inRealisticProgram(alone);
