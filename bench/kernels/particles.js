// Lets a thread load the demo's TypeScript against the built package. A worker starts here too.
import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";

register({ tsconfig: fileURLToPath(new URL("../tsconfig.json", import.meta.url)) });
export const { createSimulation } = await import("../../demos/particles/simulation/index.ts");
