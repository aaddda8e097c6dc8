import { assertStudy } from "../support/study.ts";

describe("coarse validation of substrates and beams", function () {
  this.timeout(300_000);
  for (const name of ["layers", "half-space", "beams"]) it(name, () => assertStudy(name));
});
