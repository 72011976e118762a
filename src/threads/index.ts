export type { LockDescription } from "./locks/lock-memory.js";
export type { LockOptions } from "./locks/lock-word.js";
export { SharedList, type SharedListOptions } from "./locks/shared-list.js";
export { SharedMutex } from "./locks/shared-mutex.js";
export { SharedReadWriteLock, type Upgrade } from "./locks/shared-read-write-lock.js";
