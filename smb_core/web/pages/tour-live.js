// The tour in the app, whose steps arrive as the server computes them.

import { HistoryWriter, tellStreamlit } from "../lib/history.js";
import { fitToScreen } from "../lib/screen.js";
import { unpack } from "../lib/unpack.js";
import { Tour } from "./tour.js";

/** @type {WeakMap<ParentNode, Tour>} */
const tours = new WeakMap();

/** @param {ParentNode} parent @param {TourData} data */
function hostedTour(parent, { steps, link }) {
  const page = location.pathname;
  const tour = new Tour(parent, steps, {
    read: () => writer.url.searchParams,
    write: (parameters, newEntry) => {
      if (location.pathname !== page) return;
      writer.write(`${page}?${parameters}`, newEntry);
      writer.whenWritten(tellStreamlit); // or Present and the menu would start from an older address
    },
    leaveFor: (address) => {
      const target = new URL(address);
      if (!target.search) target.search = link;
      if (tour.presenting) target.searchParams.set("present", "true");
      writer.leaveFor(target.href);
    },
  });
  /** @type {HistoryWriter} */
  const writer = new HistoryWriter(tour.listening.signal);
  addEventListener(
    "popstate",
    (event) => event.isTrusted && location.pathname === page && tour.follow(tour.presenting),
    {
      signal: tour.listening.signal,
    },
  );
  return tour;
}

/** @param {Mount} mount */
export function main({ parentElement, data, setTriggerValue }) {
  /** @type {TourData} */
  const tourData = unpack(new TextDecoder().decode(data));
  const known = tours.get(parentElement);
  const tour = known ?? hostedTour(parentElement, tourData);
  tours.set(parentElement, tour);
  tour.host.want = (topic) => setTriggerValue("want", topic);
  if (known) tour.load(tourData.steps);
  if (!known || tourData.presenting !== tour.presenting) tour.follow(tourData.presenting);
  fitToScreen(tour.root);
  tour.refresh();
  return () => {
    tours.delete(parentElement);
    tour.close();
  };
}
