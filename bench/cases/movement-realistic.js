import { inRealisticProgram } from "../ecs/contenders.js";
import * as alone from "./movement.js";

export * from "./movement.js";
export const { title, contenders } = inRealisticProgram(alone);
