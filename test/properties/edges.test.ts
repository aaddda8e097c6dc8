import { cells, type Feature } from "./duct.ts";
import { checkLaws } from "./laws.ts";

/** Metal with rims and corners in the duct's middle, where the body and the sheets are. */
const EDGES: Feature[] = [
  {
    name: "a metal patch with a corner",
    part: "sheet",
    add: () => ({
      box: { surfaces: [{ name: "patch", ...cells([0, 0, 3], [1, 1, 3]) }] },
      boundaries: [{ type: "pec", surface: "patch" }],
    }),
  },
  {
    name: "a copper fin along the duct",
    part: "sheet",
    absorbs: true,
    add: () => ({
      box: { surfaces: [{ name: "fin", ...cells([1, 0, 3], [1, 1, 4]) }] },
      boundaries: [{ type: "conductor", surface: "fin", conductivity: 5.8e7, thickness: 1e-4 }],
    }),
  },
];

describe("the laws with singular edges", () => checkLaws(EDGES));
