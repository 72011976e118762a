// A program is described once, as data, and each library's file builds it in its own way.
//
// `components` gives each name its fields: `SCALAR`, `VECTOR` or `TAG`. `systems` lists
// `[kind, ...component names]`, and each walks the entities that have all of those:
//
//   double S      Doubles `value` modulo 2^32 - 1. That is one rotation, and never ends at 0.
//   swap S T      Swaps their values.
//   move P V      P += V / 64, which is exact in `f32`, and so agrees with libraries that use `f64`.
//   read V C      Returns the sum of `V.y`.
//   add C TAG     Walks those with C, which have nothing else, and adds TAG. Returns how many.
//   remove C TAG  Takes TAG off again. Returns how many.
//   spawn P V N   Walks nothing: makes N entities with P at (0, 0) and V at (1, 2).
//   destroy P V   Destroys them. Returns how many.
//
// A library's file exports `createEcs({ capacity, components, groups }, options)`, where a group is
// a list of systems, each as `{ kind, names, count }`, and returns:
//
//   steps                    For each group, a function that runs its systems once. It takes an
//                            array, and adds to it what each system returns.
//   spawn({ name: values })  Makes an entity. This and the next two are never timed.
//   destroy(entity)
//   get(entity, name, field)
//   edit(fn)                 Optional: calls `fn`, in which those three are allowed.
//   start()                  Optional: called once the entities are there.
//   retire(group)            Optional: told that a group will not run again.
//   isAsync                  Optional: whether a step returns a promise.

export const SCALAR = { value: "i32" };
export const VECTOR = { x: "f32", y: "f32" };
export const TAG = {};

export const parseSystem = ([kind, ...rest]) => ({ kind, names: rest.slice(0, 2), count: rest[2] });

export const mapValues = (object, fn) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, fn(value, key)]));

/** A component as a typed array for each field. */
export const createColumns = (fields, capacity) =>
  mapValues(fields, (type) => new (type === "i32" ? Int32Array : Float32Array)(capacity));

export function writeColumns(columns, entity, values) {
  for (const field in values) columns[field][entity] = values[field];
}

/** The `steps` of a library whose systems are plain functions, made by `createSystem`. */
export function createSteps(groups, createSystem) {
  return groups.map((group) => {
    const systems = group.map((system) => createSystem(system));
    return (tally) => {
      for (let i = 0; i < systems.length; i++) tally[i] += systems[i]() ?? 0;
    };
  });
}

/** The components whose query a system walks. */
export const termsOf = (kind, names) => (kind === "add" ? names.slice(0, 1) : names);
