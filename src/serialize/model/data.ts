export { copyData, isDataList, MAX_DATA_DEPTH, type Data } from "../../base/plain-data.js";
