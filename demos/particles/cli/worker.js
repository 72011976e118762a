// What a worker of `npm run sim` starts on. In Node 20, tsx does not register itself in workers.
import { register } from "tsx/esm/api";

register();
await import("../simulation/kernels.ts");
