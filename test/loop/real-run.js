// Plain JavaScript with no imports, so that Node, a page and a worker all run this very text.

/** Runs a world for five steps on the platform's own clock, and tells what happened. */
export function realRun({ Loop, World }) {
  const world = new World({ capacity: 1 });
  const started = performance.now();
  let hasDrawn = false;
  const loop = new Loop(world, { rate: 50, maxSteps: 1, draw: () => (hasDrawn = true) });
  return new Promise((resolve) => {
    world.system("finish", () => {
      if (world.tick < 5) return;
      loop.stop();
      // Five steps take 100 ms, but a browser may date its first frames from before the start.
      const hasWaited = performance.now() - started > 40;
      setTimeout(() => resolve({ tick: world.tick, hasDrawn, hasWaited }), 60);
    });
    loop.start();
  });
}

export const EXPECTED = { tick: 5, hasDrawn: true, hasWaited: true };
