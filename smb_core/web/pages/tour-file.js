// The tour in a file of its own, alone or in a site. Its position is kept after the # of its address.

import { button } from "../lib/dom.js";
import { HistoryWriter } from "../lib/history.js";
import { keep, recalled } from "../lib/memory.js";
import { unpack } from "../lib/unpack.js";
import { Tour } from "./tour.js";

/** @param {ParentNode} parent @param {string} text @param {boolean} inSite */
export function main(parent, text, inSite) {
  const read = () => new URLSearchParams(writer.url.hash.slice(1) || location.search);
  /** @type {TourStep[]} */
  const steps = unpack(text);
  for (const { content } of inSite ? steps : []) {
    // Of the pages to which the tour leads on, a site has only the Explorer, whose path is empty.
    if (content?.kind !== "stops" || !content.onward) continue;
    content.onward = Object.fromEntries(Object.entries(content.onward).filter(([path]) => path === ""));
  }
  /** Not every host answers for a folder with its index.html. @param {string} link */
  const openExplorer = (link) => {
    const { searchParams } = new URL(link);
    if (tour.presenting) searchParams.set("present", "true");
    writer.flush();
    location.assign(searchParams.size ? `index.html?${searchParams}` : "index.html");
  };
  /** @type {Tour} */
  const tour = new Tour(parent, steps, {
    read,
    write: (parameters, newEntry) => writer.write(`#${parameters}`, newEntry),
    leaveFor: inSite ? openExplorer : undefined,
  });
  /** @type {HistoryWriter} */
  const writer = new HistoryWriter(tour.listening.signal);
  if (inSite) {
    // The menu's link is a bare address, and leads back to where this tab left the tour.
    const left = recalled("tour", "");
    if (left && !read().size) writer.write(`#${left}`);
    const explorer = recalled("explorer", "");
    if (explorer) document.querySelector("header a")?.setAttribute("href", `index.html?${explorer}`);
    addEventListener("pagehide", () => keep("tour", String(read())));
  }
  const follow = () => {
    const presenting = read().get("present") === "true";
    toggle.ariaPressed = String(presenting);
    tour.follow(presenting);
  };
  const toggle = button(tour.bar, "Present", () => {
    const parameters = read();
    parameters.set("present", String(!tour.presenting));
    tour.host.write(parameters, false);
    follow();
  });
  addEventListener("popstate", follow);
  follow();
}
