import type { WorkerPool } from "hookwork/threads";
import type { Simulation } from "../simulation/index.js";
import kernelsUrl from "../simulation/kernels.ts?worker&url";
import { element, setText } from "../../shared/dom.js";
import { writeUrl } from "./url.js";

const CHOICES = [1, 2, 4, 8];

/** More than four gain little, since only the collisions are shared. */
export const defaultThreads = (): number => Math.min(navigator.hardwareConcurrency || 1, 4);

/** The threads menu, and the pool of the simulation on show, which runs alone until that is ready. */
export class Threads {
  pool: WorkerPool | undefined = undefined;
  private readonly menu = element("threads", HTMLSelectElement);
  /** Pools start one after another, so that the latest choice is the one that stays. */
  private starting = Promise.resolve();

  constructor(
    private simulation: Simulation,
    wanted: number,
  ) {
    const { menu } = this;
    for (const count of [...new Set([...CHOICES, wanted])].sort((a, b) => a - b)) {
      menu.add(new Option(count === 1 ? "1 thread" : `${count} threads`, String(count)));
    }
    menu.value = String(wanted);
    menu.addEventListener("change", () => {
      writeUrl("threads", Number(menu.value));
      this.follow(this.simulation);
      // Or it would keep the keys from the shortcuts.
      if (menu.matches(":hover")) menu.blur();
    });
    this.follow(simulation);
  }

  follow(simulation: Simulation): void {
    this.simulation = simulation;
    this.starting = this.starting.then(() => this.start(simulation));
  }

  private async start(simulation: Simulation): Promise<void> {
    if (simulation !== this.simulation) return;
    this.pool?.close();
    try {
      this.pool = await simulation.startThreads(kernelsUrl, Number(this.menu.value));
      const { fallback } = this.pool;
      const isUnisolated = fallback?.reason === "not-isolated";
      explain(isUnisolated ? "this page is not cross-origin isolated." : fallback?.message);
    } catch (error) {
      console.warn(error);
      explain("the workers did not start.");
    }
  }
}

function explain(reason: string | undefined): void {
  const note = element("threads-note", HTMLElement);
  setText(note, reason === undefined ? "" : `One thread: ${reason}`);
  note.hidden = reason === undefined;
}
