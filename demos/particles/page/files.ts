import { save } from "hookwork";
import { COUNT } from "../settings.js";
import { openSimulation } from "../simulation/saves.js";
import type { Demo } from "./demo.js";
import { element, onClick, showNotice } from "../../shared/dom.js";

/** Several times the largest save. */
const MAX_FILE_BYTES = 200e6;

/** Joins the Save and Load buttons to the demo. `onLoad` is told when it has another simulation. */
export function listenToFiles(demo: Demo, onLoad: () => void): void {
  onClick("save", () => {
    const { world } = demo.simulation;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([save(world)]));
    link.download = `particles-${world.tick}.hookwork`;
    link.click();
    // The download has to begin first.
    setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
  });

  async function open(file: File): Promise<void> {
    try {
      if (file.size > MAX_FILE_BYTES) throw new Error("It is too large to be a save of this demo.");
      demo.show(openSimulation(new Uint8Array(await file.arrayBuffer()), COUNT.most));
      showNotice("");
      onLoad();
    } catch (error) {
      showNotice(`Cannot load ${file.name}. ${error instanceof Error ? error.message : ""}`);
    }
  }

  const picker = element("file", HTMLInputElement);
  onClick("load", () => picker.click());
  picker.addEventListener("change", () => {
    const file = picker.files?.item(0);
    if (file) void open(file);
    // Or choosing the same file again would be no change.
    picker.value = "";
  });
}
