import { defineKernels, type KernelView } from "hookwork/threads";
import { collideKernel, type Bindings } from "./collide.js";

/** This module is also what each worker runs. */
export const kernels = defineKernels((view: KernelView<Bindings>) => ({
  collide: collideKernel(view),
}));
