const DEMOS = { Particles: "", Swarm: "swarm/", Duel: "duel/", Hooks: "hooks/" };

export type DemoName = keyof typeof DEMOS;

/** Links to every demo. They are relative, so that the site works under any path. */
export function createNav(current: DemoName): HTMLElement {
  const nav = document.createElement("nav");
  nav.className = "demos";
  nav.ariaLabel = "Demos";
  const root = DEMOS[current] === "" ? "./" : "../";
  for (const [name, folder] of Object.entries(DEMOS)) {
    const link = nav.appendChild(document.createElement("a"));
    link.href = root + folder;
    link.textContent = name;
    if (name === current) link.ariaCurrent = "page";
  }
  return nav;
}
