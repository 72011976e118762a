// A user's program. package.test.ts runs it with plain Node, beside an installed copy of the package.
import { CustomContainer, not, u8, World } from "hookwork";

const world = new World({ capacity: 100 });
const Unit = world.component("Unit", { team: u8 });

class Teams {
  sizes = new Int32Array(3);
  teamOf = new Uint8Array(world.capacity + 1);

  link(e) {
    this.teamOf[e] = Unit.team[e];
    this.sizes[this.teamOf[e]]++;
  }

  unlink(e) {
    this.sizes[this.teamOf[e]]--;
  }
}

const teams = new CustomContainer(world, "teams", { structure: new Teams(), reads: [Unit] });
const [a, b] = [0, 1, 1].map((team) => world.spawn([Unit, { team }], teams));
world.spawn(Unit);

const look = () => ({
  sizes: [...teams.structure.sizes],
  inside: [...world.query(teams)],
  outside: [...world.query(Unit, not(teams))],
});
const before = look();
world.destroy(b);
world.set(a, Unit, { team: 2 });
world.check();
console.log(JSON.stringify({ from: import.meta.resolve("hookwork"), before, after: look() }));
