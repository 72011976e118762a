import { inRealisticProgram } from "../ecs/contenders.js";
import * as alone from "./packed-5.js";

export * from "./packed-5.js";
export const { title, contenders } = inRealisticProgram(alone);
