import "./navigator.js";
import { f32, SpatialHash, u32, World } from "hookwork";
import { DisplayLayer, ParticleLayer } from "hookwork/pixi";
import { Container, Texture } from "pixi.js";
import { expect } from "vitest";

/** Bodies that move by `vx` and turn by `spin` in each step. */
export function createGame(capacity = 100) {
  const world = new World({ capacity });
  const fields = { x: f32, y: f32, vx: f32, angle: f32, spin: f32, size: f32(1), fade: f32(1) };
  const Body = world.component("Body", { ...fields, colour: u32 });
  const Seen = world.component("Seen");
  const position = [Body.x, Body.y] as const;
  const grid = new SpatialHash(world, "grid", { position, cellSize: 8 });
  const bodies = world.query(Body);
  world.system("move", () => {
    bodies.each((e) => {
      Body.x[e] += Body.vx[e];
      Body.angle[e] += Body.spin[e];
    });
    grid.sync();
  });
  const spawn = (values = {}, ...parts) => world.spawn([Body, values], Seen, ...parts);
  const particles = (options = {}) =>
    new ParticleLayer(world, Seen, { texture: Texture.WHITE, position, ...options });
  const displays = (options = {}) =>
    new DisplayLayer(world, Seen, { create: () => new Container(), position, ...options });
  return { world, Body, Seen, position, grid, bodies, spawn, particles, displays };
}

/** What Pixi would draw of a layer. */
export const shown = ({ root }) =>
  root.particleChildren ?? root.children.filter((view) => view.visible);

/** Updates a layer, and returns where it shows things. */
export function xsAt(layer, alpha?) {
  layer.update(alpha);
  expect(layer.size).toBe(shown(layer).length);
  return shown(layer).map(({ x }) => x);
}
