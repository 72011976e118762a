export { copyData, isDataList, MAX_DATA_DEPTH, type Data } from "../../world/data.js";
