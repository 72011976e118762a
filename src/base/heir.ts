/** Holds a value for the moment between `super(value)` and the first field of the subclass. */
const arriving: unknown[] = [];

/**
 * Lets a subclass set a private field where it is declared, from what its constructor has made:
 * `readonly #core = inherit() as Core`. Only then does V8 take the field for a constant. The
 * add-remove benchmark guards this. The package's declarations leave this class out.
 * @internal
 */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export class Heir {
  /** The subclass's fields go on `object`, if there is one. */
  constructor(value: unknown, object?: object) {
    arriving.push(value);
    if (object !== undefined) return object;
  }
}

export const inherit = (): unknown => arriving.pop();
