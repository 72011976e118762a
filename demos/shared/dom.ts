/** The element with an id, checked to be of the kind that the caller expects. */
export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} with the id "${id}".`);
}

export function onClick(id: string, action: () => void): void {
  element(id, HTMLButtonElement).addEventListener("click", action);
}

/** Shows text, never markup. It leaves the page alone if nothing changes, so call it every frame. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function showNotice(text: string): void {
  setText(element("notice-text", HTMLElement), text);
  element("notice", HTMLElement).hidden = text === "";
}

/** Hides a notice that no longer holds, unless another has taken its place. */
export function withdrawNotice(text: string): void {
  if (element("notice-text", HTMLElement).textContent === text) showNotice("");
}
