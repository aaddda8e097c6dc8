import assert from "node:assert/strict";
import { cylinderMode, filled } from "../../examples/closed-forms/cavities.ts";
import { mie } from "../../examples/closed-forms/mie.ts";
import { slab } from "../../examples/closed-forms/slab.ts";
import { readExample } from "../../examples/example.ts";
import { planCase } from "../../src/case/plan.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { C0 } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";
import { needsShared } from "../support/needs.ts";
import { assertStudy } from "../support/study.ts";

describe("closed forms", () => {
  it("gives the efficiencies that SciPy's Bessel functions give for Mie's series", () => {
    // ε, the size kr, and the efficiencies of scattering, extinction and backscattering.
    const cases = [
      [[1.55 ** 2, 0], 5.212819668567135, [3.105425531, 3.105425531, 2.92534065]],
      [[-2.5, 0.5], 1, [3.501423082, 5.167261954, 3.806796015]],
      ["pec", 1, [2.035864258, 2.035864258, 3.637566543]],
      ["pec", 5, [2.11610779, 2.11610779, 1.168837049]],
    ];
    for (const [epsilon, size, expected] of cases) {
      const { scattering, extinction, rcs } = mie(1, epsilon, (size * C0) / (2 * Math.PI));
      assertClose(
        [scattering, extinction, rcs(180, 30)].map((area) => area / Math.PI),
        expected,
        1e-6,
      );
    }
  });

  it("reflects ((ε − 1)/(ε + 1))² from a quarter-wave slab", () => {
    const { reflectance, transmittance } = slab(0.125, [4, 0], C0);
    assertClose([reflectance, transmittance], [0.36, 0.64], 1e-14);
  });

  it("has the TM010 frequency of Palace's manual", () => {
    assertClose(filled(cylinderMode(0.0274, 0.0548, "TM01", 0), 2.08).frequency, 2.903605e9, 1e5);
  });
});

describe("the examples of spectra", () => {
  for (const name of ["mie", "metal-film", "resonances"]) {
    it(`plans ${name}.yaml without a warning`, async () => {
      assert.deepEqual((await planCase(readExample(name), nodeFiles)).warnings, []);
    });
  }
});

describe("coarse validation of sources and spectra", function () {
  this.timeout(300_000);
  const names = [
    "total-field",
    "dipole",
    "lossless-slab",
    "spheres",
    "drude-sphere",

    "resonances",
    "periodic",
  ];
  for (const name of names) it(name, () => assertStudy(name));

  it("other-meshes", function () {
    needsShared(this);
    return assertStudy("other-meshes");
  });
});
