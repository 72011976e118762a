import { bool, entity, f32, object, str, u8, World } from "hookwork";

export const world = new World();
export const Position = world.component("Position", { x: f32, y: f32(1) });
export const Unit = world.component("Unit", {
  level: u8,
  isHero: bool,
  name: str,
  enemy: entity,
  items: object(() => new Set<string>()),
});
export const Frozen = world.component("Frozen");
