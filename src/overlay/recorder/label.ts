/** Splits a label such as `List "active"`. */
export function splitLabel(label: string): { kind: string; name: string } {
  const space = label.indexOf(' "');
  return { kind: label.slice(0, space), name: label.slice(space + 2, -1) };
}
