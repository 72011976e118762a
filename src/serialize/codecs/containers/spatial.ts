import type { Grid } from "../../../containers/spatial/storage/grid.js";
import { sheetOf } from "../../model/image.js";
import { plainCodec, walkOrderOf, type FamilyCodec } from "./structure-codec.js";
import { adoptHistory, describeHistory } from "./spatial-history.js";
import { describePositions, withPositions } from "./spatial-positions.js";

/** "members" ascend. The other sheets are for unsynced positions, and the order of results. */
export const spatialCodec: FamilyCodec<Grid> = {
  describe(internals) {
    const members = walkOrderOf(internals);
    return {
      members: sheetOf(members),
      positions: describePositions(internals.structure, members),
      ...describeHistory(internals.structure, members),
    };
  },

  adopt(internals, members, sheets, loading) {
    withPositions(internals.structure, sheets.get("positions"), () =>
      plainCodec.adopt(internals, members, sheets, loading),
    );
    adoptHistory(internals.structure, sheets);
  },
};
