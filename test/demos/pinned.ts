/**
 * One run of the particle simulation, and the checksum that every engine must reach. It changes only
 * with the simulation: if anything else moves it, peers on different releases would fall out of step.
 */
export const PINNED = { count: 2000, seed: 1, aspect: 16 / 9, steps: 600, checksum: 3481499907 };
