import { defineKernels } from "../../dist/threads.js";

export const kernels = defineKernels(() => ({ nothing() {} }));
