import type { Model } from "./linearizability.js";

type Entries = [key: number, element: number][];

/** The common API of the lock-free containers, on sorted entries. Extractions give an entry. */
export const containerModel: Model<Entries> = {
  initial: [],
  apply(entries, name, [key, element]) {
    let entry = entries.find(([k]) => k === key);
    if (name === "extractMin") entry = entries.at(0);
    if (name === "extractMax") entry = entries.at(-1);
    const without = entries.filter((other) => other !== entry);
    const added = without.concat([[key, element]]).sort((a, b) => a[0] - b[0]);
    switch (name) {
      case "insert":
        return entry ? [entries, entry[1]] : [added, element];
      case "update":
        return [added, entry ? "changed" : "inserted"];
      case "find":
        return [entries, entry?.[1] ?? 0];
      case "has":
        return [entries, entry !== undefined];
      case "erase":
        return [without, entry !== undefined];
      case "unlink":
        return entry?.[1] === element ? [without, true] : [entries, false];
      default:
        return [without, entry];
    }
  },
};
