import { NONE, type Entity, type Handle } from "../../../world/entities/entity.js";
import type { World } from "../../../world/world.js";
import { button, setText } from "../widgets/dom.js";
import type { Row } from "../widgets/rows.js";

/** What the parts of the inspector need of it. */
export interface InspectorContext {
  readonly world: World;
  /** Shows an entity. */
  readonly open: (handle: Handle) => void;
  /** Reads the world again and redraws, after an edit. */
  readonly refresh: () => void;
}

/**
 * A button that opens an entity. It keeps a handle, so it never opens a later entity that has the
 * same number. Its text is `text`, or else the entity's number.
 */
export function entityLink({ world, open }: InspectorContext, text?: string): Row<Entity> {
  let handle: Handle | undefined;
  const element = button("", () => handle !== undefined && open(handle), "link");
  return {
    element,
    update(entity) {
      handle = world.isAlive(entity) ? world.handle(entity) : undefined;
      if (element.disabled !== (handle === undefined)) element.disabled = handle === undefined;
      setText(element, text ?? (entity === NONE ? "none" : `#${entity}`));
    },
  };
}
