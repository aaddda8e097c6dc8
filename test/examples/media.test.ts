import { assertStudy } from "../support/study.ts";

describe("coarse validation of materials and layers", function () {
  this.timeout(300_000);
  for (const name of ["conductivity", "poles", "pml"]) it(name, () => assertStudy(name));
});
