import { inRealisticProgram } from "../ecs/contenders.js";
import * as alone from "./add-remove.js";

export * from "./add-remove.js";
export const { title, contenders } = inRealisticProgram(alone);
