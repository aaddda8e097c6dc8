import { needsProgram } from "../support/needs.ts";
import { assertStudy } from "../support/study.ts";

describe("coarse validation of devices and of error estimates", function () {
  this.timeout(300_000);
  for (const name of ["gold-sphere", "round-guides", "held-out-estimates"])
    it(name, () => assertStudy(name));
  for (const name of ["printed-circuits", "coplanar-line"]) it(name, () => assertStudy(name));
  for (const name of ["half-wave-dipole", "patch-antenna"]) {
    it(name, function () {
      needsProgram(this, "gmsh");
      return assertStudy(name);
    });
  }
});
