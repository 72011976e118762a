/** The world that the model tests play in, as data from which both sides are built. */

export type Has = (name: string) => boolean;
/** A name, or a combination of terms. */
export type TermSpec = string | { not: TermSpec } | { anyOf: TermSpec[] };

export interface SetSpec {
  kind: "component" | "list" | "grid" | "treap" | "relation" | "query";
  defaults?: Record<string, number>;
  /** The component that holds its key. */
  needs?: string;
  where?: TermSpec[];
  isOnSharedHook?: boolean;
  isSafe?: boolean;
  isUnique?: boolean;
  policy?: "unlink" | "destroy" | "throw";
}

/** The `Life.rank` on which the key function of a unique treap throws. */
export const CURSED_RANK = 13;

/** Everything that an entity can be in, each after all that it depends on. */
export const SETS: Record<string, SetSpec> = {
  Position: { kind: "component", defaults: { x: 0, y: 0 } },
  Life: { kind: "component", defaults: { rank: 0, due: 2 } },
  Link: { kind: "component", defaults: { target: 0 } },
  Frozen: { kind: "component", defaults: {} },
  awake: { kind: "list", isOnSharedHook: true },
  asleep: { kind: "list", isOnSharedHook: true },
  timers: { kind: "treap", needs: "Life", isOnSharedHook: true },
  pinned: { kind: "list", isSafe: true },
  grid: { kind: "grid", needs: "Position" },
  thawed: { kind: "grid", needs: "Position", where: [{ not: "Frozen" }] },
  ranked: { kind: "treap", needs: "Life", isUnique: true, where: [{ not: "asleep" }] },
  busy: { kind: "list", where: [{ anyOf: ["ranked", "Link"] }, { not: "thawed" }] },
  childOf: { kind: "relation", policy: "destroy" },
  likes: { kind: "relation", policy: "unlink" },
  rents: { kind: "relation", policy: "throw" },
  everyone: { kind: "query", where: [] },
  movers: { kind: "query", where: ["Position", "Life", { not: "Frozen" }] },
  idlers: { kind: "query", where: [{ not: { anyOf: ["awake", "timers", "busy"] } }] },
  social: { kind: "query", where: [{ anyOf: ["likes", "childOf", "Frozen"] }] },
};

export const NAMES = Object.keys(SETS);

export const namesOf = (...kinds: SetSpec["kind"][]) =>
  NAMES.filter((name) => kinds.includes(SETS[name].kind));

export function matches(term: TermSpec, has: Has): boolean {
  if (typeof term === "string") return has(term);
  return "not" in term ? !matches(term.not, has) : term.anyOf.some((each) => matches(each, has));
}
