/** The dips of a patch antenna's S11, against openEMS's. It needs Gmsh. */
import { nearest } from "../../closed-forms/cavities.ts";
import { readExample } from "../../example.ts";
import { simulate, type Study } from "../study.ts";

/** In Hz, by openEMS 0.0.35 on cells of 0.2 mm at the edges, with Mur's walls. */
const OPENEMS = [7.595e9, 10.135e9, 12.21e9, 14.66e9, 18.26e9];

export const study: Study = async ({ coarse }) => {
  const { summary } = await simulate({ ...readExample("patch"), order: coarse ? 1 : 2 });
  const { S11 } = summary.monitors.s as { S11: { frequency: number; decibels: number }[] };
  const dips = S11.map(({ frequency }) => frequency);
  return OPENEMS.map((expected) => ({
    what: `Patch: the dip at ${expected / 1e9} GHz, against openEMS`,
    value: Math.abs(dips[nearest(dips, expected)] / expected - 1),
    atMost: coarse ? 0.02 : 0.01,
    unit: "%",
  }));
};
