const NOTHING = { capacity: 0, components: {}, systems: [], steps: 1 };

/**
 * Adds a contender to a case of containers: Hookwork again, in a process where the realistic program
 * has run, so that the code which all containers share has met every kind.
 */
export function addRealistic(contenders) {
  contenders["hookwork, realistic"] = async (size, repeats) => {
    const { createContenders } = await import("./ecs/contenders.js");
    await createContenders(() => NOTHING, ["hookwork"]).hookwork.realistic(size, repeats);
    return contenders.hookwork(size, repeats);
  };
}
