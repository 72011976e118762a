/**
 * The `hookwork/react` entry point: hooks that render a component when what it reads has changed.
 */
export { useWorld, WorldProvider, type WorldProviderProps } from "./provider.js";
export { useQuery, useSize } from "./use-query.js";
export { useMembers, type MembersOptions, type RelationMembersOptions } from "./use-members.js";
export { useComponent, useResource } from "./use-values.js";
