/** Figures that depend on the physics, but hardly on which grain met which. */
export function takeCensus({ Position, Velocity, Grain }, active, sleeping, puffs) {
  const mean = (grains, measure) => grains.reduce((sum, e) => sum + measure(e), 0) / grains.length;
  return {
    active: active.length,
    sleeping: sleeping.length,
    puffs,
    activeHeight: mean(active, (e) => Position.y[e]),
    sleepingHeight: mean(sleeping, (e) => Position.y[e]),
    speed: mean(active, (e) => Math.hypot(Velocity.x[e], Velocity.y[e])),
    sidewaysSpeed: mean(active, (e) => Math.abs(Velocity.x[e])),
    grounded: active.filter((e) => Grain.footing[e] > 0).length,
  };
}
