import type { Grid } from "../../../containers/spatial/grid.js";
import { sheetOf } from "../../model/image.js";
import { plainCodec, walkOrderOf, type FamilyCodec } from "./family.js";
import { adoptHistory, describeHistory } from "./spatial-history.js";
import { describePositions, withPositions } from "./spatial-positions.js";

/** "members" ascend. The other sheets are for unsynced positions, and the order of results. */
export const spatialCodec: FamilyCodec<Grid> = {
  describe(linkage) {
    const members = walkOrderOf(linkage);
    return {
      members: sheetOf(members),
      positions: describePositions(linkage.structure, members),
      ...describeHistory(linkage.structure, members),
    };
  },

  adopt(linkage, members, sheets, loading) {
    withPositions(linkage.structure, sheets.get("positions"), () =>
      plainCodec.adopt(linkage, members, sheets, loading),
    );
    adoptHistory(linkage.structure, sheets);
  },
};
