import { inRealisticProgram } from "../ecs/contenders.js";
import * as alone from "./movement-half.js";

export * from "./movement-half.js";
export const { title, contenders } = inRealisticProgram(alone);
