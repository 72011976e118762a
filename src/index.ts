export { World, componentsOf, type WorldOptions } from "./world/world.js";
export { NONE, STOP } from "./world/entities/entity.js";
export type { Entity, EntityCallback, Handle, Visitor } from "./world/entities/entity.js";
export { HookworkError, type ErrorCode } from "./base/errors.js";
export type { FieldType, PlainFieldType } from "./world/fields/field.js";
export { i8, u8, i16, u16, i32, u32, f32, f64, bool } from "./world/fields/numbers.js";
export { str, object } from "./world/fields/references.js";
export type { ObjectOptions } from "./base/plain-data.js";
export { entity, type EntityColumn } from "./world/fields/entity-field.js";
export { i64, u64 } from "./world/fields/big-integer.js";
export { enumeration, type Enumeration } from "./world/fields/enumeration.js";
export { fixedArray, type FixedArrayType } from "./world/fields/fixed-array.js";
export { resource, type Resource, type ResourceOptions } from "./resources/resource.js";
export { EventQueue, type EventQueueOptions } from "./events/event-queue.js";
export type { EventReader, EventView } from "./events/event-queue.js";
export type { AnyComponent, Component, ComponentOptions } from "./world/components/component.js";
export type {
  FieldColumns,
  FieldValues,
  Schema,
  SomeValues,
  Tag,
  Values,
} from "./world/components/component.js";
export type { Part, Parts, Prefab } from "./world/spawn/parts.js";
export { anyOf, not, type Term } from "./world/membership/terms.js";
export { Tracker, type TrackedChanges, type TrackerOptions } from "./tracking/tracker.js";
export type { TrackedList } from "./tracking/tracked-list.js";
export type { TargetTerm } from "./world/queries/target-term.js";
export type { EntityArray, Query } from "./world/queries/query.js";
export type { System, SystemControl, SystemOptions } from "./world/systems/system.js";

export type { HookMode } from "./containers/common/hook-internals.js";
export {
  Hook,
  type Container,
  type ContainerOptions,
  type HookOptions,
} from "./containers/common/container.js";
export type { KeyedContainer } from "./containers/keys/keyed-container.js";
export type { CompositeKeyOptions, KeyColumns, KeyOf } from "./containers/keys/key-source.js";
export type { LookupContainer, LookupOptions } from "./containers/keys/lookup-container.js";
export type {
  Comparator,
  HashMatcher,
  LookupKey,
  Matchers,
  ProbeComparator,
} from "./containers/keys/lookup-structure.js";
export type { Ticket } from "./containers/keys/ticket.js";
export type { Cursor } from "./containers/common/cursor.js";
export type { SequenceContainer } from "./containers/list/sequence-container.js";
export type { Equality } from "./containers/list/comparisons.js";
export { List } from "./containers/list/list.js";
export { ForwardList } from "./containers/list/forward-list.js";
export type { SpatialContainer, SpatialOptions } from "./containers/spatial/spatial-container.js";
export { SpatialHash, type SpatialHashOptions } from "./containers/spatial/spatial-hash.js";
export { SpatialHash3D, type SpatialHash3DOptions } from "./containers/spatial/spatial-hash-3d.js";
export type { NearestOptions } from "./containers/spatial/searches/nearest-search.js";
export type { RayOptions } from "./containers/spatial/searches/ray-search.js";
export type { PairVisitor } from "./containers/spatial/searches/pair-search.js";

export {
  SortedList,
  type OrderedContainer,
  type OrderedOptions,
} from "./containers/ordered/ordered-container.js";
export {
  AvlTree,
  RedBlackTree,
  ScapegoatTree,
  SplayTree,
  type ScapegoatTreeOptions,
  type SearchTree,
} from "./containers/ordered/search-trees.js";
export { Treap, type TreapOptions } from "./containers/ordered/treap.js";
export { HashSet, type HashSetOptions } from "./containers/hash/hash-set.js";

export { Heap, type HeapOptions } from "./containers/heap/heap.js";
export {
  CustomContainer,
  type CustomContainerOptions,
} from "./containers/custom/custom-container.js";
export type { CustomStructure } from "./containers/custom/custom-structure.js";

export { Graph, type GraphOptions } from "./containers/graph/graph.js";
export type { Edge, EdgeCallback, EdgeVisitor } from "./containers/graph/edges.js";
export { Relation, withChild, type RelationOptions } from "./containers/relation/relation.js";

export { Loop, type LoopOptions, type Steppable } from "./loop/loop.js";
export { ManualClock, type Clock } from "./loop/clock.js";
export { sin, cos } from "./math/sine.js";
export { atan2 } from "./math/atan2.js";
export { exp } from "./math/exp.js";
export { hypot } from "./math/hypot.js";

export { Tasks, type TaskOptions, type TaskScript, type TasksOptions } from "./tasks/tasks.js";
export type { Task, TaskState } from "./tasks/task.js";
export type { FlagWaitOptions, TaskContext, TaskWait, WaitOptions } from "./tasks/context.js";
export { TaskFlags, type Flags } from "./tasks/flags.js";
export { TaskMutex } from "./tasks/mutex.js";
export { TaskInterrupt } from "./tasks/execution.js";

export { onRestore, restore, snapshot, type Snapshot } from "./snapshots/snapshot.js";
export { checksum } from "./serialize/checksum.js";
export { diff, type Difference } from "./serialize/diff.js";
export type { RollbackOptions } from "./rollback/options.js";
export { Rollback, type RollbackStats } from "./rollback/rollback.js";
export { syncTest, type SyncTestOptions } from "./rollback/sync-test.js";
export {
  load,
  save,
  type LoadOptions,
  type LoadResult,
  type SaveOptions,
} from "./serialize/save.js";
export type { SaveBytes } from "./serialize/binary/header.js";
export type { SavedData } from "./serialize/migration.js";
export { saveJSON, type SaveJSONOptions } from "./serialize/scenes/save-json.js";
export {
  loadJSON,
  type LoadJSONOptions,
  type LoadJSONResult,
} from "./serialize/scenes/load-json.js";
