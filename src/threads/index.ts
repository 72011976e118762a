/** The entry point `hookwork/threads`: locks, lock-free containers and the worker pool. */
export type { SharedLockOptions } from "./locks/lock-word.js";
export { SharedList, type SharedListOptions } from "./locks/shared-list.js";
export { SharedMutex } from "./locks/shared-mutex.js";
export { SharedReadWriteLock, type Upgrade } from "./locks/shared-read-write-lock.js";
export type { Backoff, Counters } from "./concurrent/contention.js";
export type { ConcurrentSet, ElementVisitor } from "./concurrent/concurrent-set.js";
export { EllenTree } from "./concurrent/ellen/ellen-tree.js";
export type { Extracted } from "./concurrent/extracted.js";
export { FeldmanHashSet } from "./concurrent/feldman/feldman-hash-set.js";
export type { FeldmanHashSetOptions, FeldmanLevel } from "./concurrent/feldman/trie.js";
export type { BucketLists } from "./concurrent/lists/lazy-list.js";
export { MichaelHashSet, type MichaelHashSetOptions } from "./concurrent/lists/michael-hash-set.js";
export type { AttachOptions, ConcurrentOptions } from "./concurrent/options.js";
export { Epochs, HazardPointers } from "./concurrent/reclamation/reclaimers.js";
export type {
  EpochsOptions,
  Reclaimer,
  ReclaimerOptions,
} from "./concurrent/reclamation/reclaimers.js";
export { SplitListMap, type SplitListMapOptions } from "./concurrent/lists/split-list-map.js";
export { SplitListSet, type SplitListSetOptions } from "./concurrent/lists/split-list.js";
export type { NumberSchema } from "./concurrent/lists/shared-columns.js";
export type { Matcher } from "./concurrent/structure.js";
export type { Description } from "./description.js";
export { defineKernels, type Kernels } from "./pool/kernels.js";
export type { BindingView, ComponentView, KernelView, PrefabView } from "./pool/types.js";
export type { Kernel, KernelContext, KernelNumbers, KernelSet, SpawnToken } from "./pool/types.js";
export type { KernelFactory } from "./pool/runner.js";
export { WorkerPool, type Fallback, type WorkerPoolOptions } from "./pool/worker-pool.js";
