import { describe, it } from "vitest";
import { exploreContainer, stressContainer, useContainerThreads } from "./harness/containers.js";

const workers = useContainerThreads();

describe.each(["Epochs", "HazardPointers"] as const)("MichaelHashSet with %s", (reclaimer) => {
  const name = "MichaelHashSet";

  it("is linearizable in every schedule explored", () =>
    exploreContainer(workers, { name, reclaimer, options: { buckets: 1 } }));

  it("balances its books under stress", () =>
    stressContainer(workers, { name, reclaimer, options: { buckets: 4 } }));
});
