import { dot } from "../../src/base/vector.ts";
import { SIGNAL } from "./duct.ts";
import { checkLaws } from "./laws.ts";

describe("the laws, for currents that are integrated", () =>
  checkLaws([
    {
      name: "a sheet of current within the elements",
      part: "drive",
      add(at, between) {
        const normal = at.vector([0, 0, 1]);
        const distance = normal.map((part, axis) => `${part} * ${"xyz"[axis]}`).join(" + ");
        const middle = dot(normal, at.point([0, 0, between(0.28, 0.45)]));
        const inside = `(abs(${distance} - ${middle}) < 0.001)`;
        const density = at.vector([0, 1, 0]).map((part) => `${part} * ${inside}`);
        return {
          boundaries: [{ type: "absorbing", surface: "zmin" }],
          sources: [{ type: "current", density, signal: SIGNAL }],
        };
      },
    },
  ]));
