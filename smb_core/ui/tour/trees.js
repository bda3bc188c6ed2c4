import { recordedStage } from "../../stage/web/recorded.js";
import { unpack } from "../../stage/web/unpack.js";

/** @type {import("../../stage/web/stage.js").Stage | undefined} */
let stage;

/** @param {{parentElement: ParentNode, data: Uint8Array}} mount */
export function main({ parentElement, data }) {
  stage?.close();
  stage = recordedStage(parentElement, unpack(new TextDecoder().decode(data)));
  stage.root.classList.add("trees-only");
  return () => stage?.close();
}
