import { assertStudy } from "../support/study.ts";

describe("coarse validation of curved devices and of error estimates", function () {
  this.timeout(300_000);
  for (const name of ["gold-sphere", "round-guides", "held-out-estimates"])
    it(name, () => assertStudy(name));
});
