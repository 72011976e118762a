// The page's bundler reads TypeScript itself.
export { createSimulation } from "../../demos/particles/simulation/index.ts";
