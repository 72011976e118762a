import { f32, Heap, Loop, SpatialHash, u32, World, type Entity } from "hookwork";
import { mountOverlay } from "hookwork/overlay";
import { ParticleLayer } from "hookwork/pixi";
import { autoDetectRenderer, Container, Graphics } from "pixi.js";

const SIZE = 600;
const world = new World({ seed: Date.now() });
const Body = world.component("Body", { x: f32, y: f32, radius: f32(7), tint: u32(0xffffff) });
const { x, y, radius, tint } = Body;
const player = world.spawn([Body, { x: SIZE / 2, y: SIZE / 2 }]);
const renderer = await autoDetectRenderer({ width: SIZE, height: SIZE, resolution: 2 });
const canvas = document.body.appendChild(renderer.canvas);
const disc = new Graphics().regularPoly(0, 0, 1, 48).fill("white");
const texture = renderer.generateTexture({ target: disc, resolution: 64, antialias: true });
const look = { texture, scale: radius, tint, blendMode: "add" } as const;
const dots = new ParticleLayer(world, Body, { position: [x, y], ...look });
const stage = new Container({ children: [dots.root] });
function draw(alpha: number): void {
  dots.update(alpha);
  renderer.render(stage);
}
const loop = new Loop(world, { draw });
loop.start();

const held = new Set<string>();
let goal = [x[player], y[player]];
addEventListener("keydown", ({ key }) => held.add(key));
addEventListener("keyup", ({ key }) => held.delete(key));
addEventListener("blur", () => held.clear());
onpointerdown = onpointermove = ({ clientX, clientY }) => {
  const { left, top, width } = canvas.getBoundingClientRect();
  goal = [((clientX - left) * SIZE) / width, ((clientY - top) * SIZE) / width];
};
function approach(e: Entity, toX: number, toY: number, distance: number): void {
  const share = distance / Math.max(Math.hypot(toX - x[e], toY - y[e]), Math.abs(distance));
  x[e] += share * (toX - x[e]);
  y[e] += share * (toY - y[e]);
}
const inside = (value: number): number => Math.min(Math.max(value, 7), SIZE - 7);
world.system("steer", (dt) => {
  const dx = Number(held.has("ArrowRight")) - Number(held.has("ArrowLeft"));
  const dy = Number(held.has("ArrowDown")) - Number(held.has("ArrowUp"));
  if (dx || dy) goal = [x[player] + 5 * dx, y[player] + 5 * dy];
  approach(player, inside(goal[0]), inside(goal[1]), 280 * dt);
});

const Drone = world.component("Drone", { speed: f32 });
const drones = world.query(Body, Drone);
let score = 0;
world.system("hunt", (dt) => {
  for (const e of drones) approach(e, x[player], y[player], Drone.speed[e] * dt);
  if (world.random() > (3 + Math.sqrt(score) / 10) * dt) return;
  const angle = 2 * Math.PI * world.random();
  const edge = { x: SIZE / 2 + 430 * Math.cos(angle), y: SIZE / 2 + 430 * Math.sin(angle) };
  world.spawn([Body, { ...edge, tint: 0xff4d6d }], [Drone, { speed: 50 + 60 * world.random() }]);
});

const grid = new SpatialHash(world, "grid", { position: [x, y], cellSize: 24, where: [Drone] });
const [dialog] = document.getElementsByTagName("dialog");
world.system("collide", () => {
  grid.sync();
  grid.eachPair(16, (a, b) => approach(a, x[b], y[b], -1));
  if (grid.nearest(x[player], y[player], 1, { within: 12 }).length === 0) return;
  loop.pause();
  if (document.activeElement === document.body) dialog.show();
  else dialog.open = true; // Unlike show(), it leaves the focus where it is.
});
dialog.addEventListener("close", () => {
  drones.destroyAll(); // They leave the grid and the screen by themselves.
  score = 0;
  loop.resume();
});

const Blast = world.component("Blast", { growth: f32, lastTick: u32 });
const blasts = new Heap(world, "blasts", { priority: Blast.lastTick, where: [] });
const charge = world.spawn([Body, { x: 360, y: 300, radius: 11, tint: 0x4dffa6 }]);
let chain = 0;
function explode(e: Entity, growth: number): void {
  const body = { x: x[e], y: y[e], tint: 0x803808 };
  world.spawn([Body, body], [Blast, { growth, lastTick: world.tick + 20 }]);
}
function ignite(drone: Entity): void {
  explode(drone, 90);
  world.destroy(drone); // Safe, even in the middle of a search.
  score += ++chain;
}
world.system("explode", (dt) => {
  if (Math.hypot(x[charge] - x[player], y[charge] - y[player]) < 20) {
    chain = 0;
    explode(charge, 330);
    world.set(charge, Body, { x: 60 + 480 * world.random(), y: 60 + 480 * world.random() });
  }
  for (const e of blasts) radius[e] += Blast.growth[e] * dt;
  for (const e of blasts) grid.eachInRadius(x[e], y[e], radius[e], ignite);
  blasts.drain(world.tick, world.destroy);
  document.getElementsByTagName("output")[0].value = String(score);
});

mountOverlay(world, { open: false }); // F2 opens it.
