import assert from "node:assert/strict";
import { readExcellon } from "../../../src/mesh/layout/excellon.ts";
import { boundsOf, sizeOf } from "../../../src/mesh/layout/plane.ts";
import { readLayout } from "../../../src/mesh/layout/read.ts";
import { assertClose } from "../../support/close.ts";
import { bytes, gerber } from "../board/support.ts";

const { PI, SQRT2 } = Math;
const read = (text) => readLayout(bytes(text), { file: "a.gbr" }, 1e-3);

/** The area and the bounds, as left, bottom, right and top. */
function assertDraws(text, area, box) {
  const filled = read(text).filled();
  const { min, max } = boundsOf(filled.flat());
  assertClose(sizeOf(filled) / area, 1, 2e-3, "area");
  assertClose([...min, ...max], box, 5e-3, "bounds");
}

describe("Gerber files", () => {
  const flash = (aperture, before = "") => `${before}%ADD10${aperture}*%D10*X0Y0D03*`;
  const macro = (body, values = "") => flash(`M${values}`, `%AMM*\n0 a, note*\n${body}*%\n`);
  const SQUARE = "G36*X0Y0D02*X400D01*Y400*X0*Y0*G37*";
  const CASES = {
    "a circle with a hole": [flash("C,2X1"), 0.75 * PI, [-1, -1, 1, 1]],
    "a rectangle with an old rectangular hole": [flash("R,4X2X1X0.5"), 7.5, [-2, -1, 2, 1]],
    "an obround": [flash("O,1X3"), 2 + PI / 4, [-0.5, -1.5, 0.5, 1.5]],
    "a turned polygon": [flash("P,2X4X45"), 2, [-1, -1, 1, 1].map((x) => x / SQRT2)],
    "a macro's arithmetic": [
      macro("$3=-(1+$1)x2/-4*21,1,$3,$2-1,0,0,0", ",5X3"),
      6,
      [-1.5, -1, 1.5, 1],
    ],
    "a primitive turned about the origin": [macro("1,1,2,3,0,90"), PI, [-1, 2, 1, 4]],
    "lines, and an erasing outline": [
      macro("20,1,2,0,0,4,0,0*22,1,1,1,4,0,0*4,0,3,1,0,1,1,2,0,1,0,0"),
      8.5,
      [0, -1, 5, 1],
    ],
    "a thermal": [macro("7,0,0,4,2,0.02,45"), 3 * PI - 0.08, [-2, -2, 2, 2]],
    "a moiré": [macro("6,0,0,8,1,1,2,0,0,0"), 10 * PI, [-4, -4, 4, 4]],
    "a round line": ["%ADD10C,1*%D10*X0Y0D02*X300Y400D01*", 5 + PI / 4, [-0.5, -0.5, 3.5, 4.5]],
    "a slanted line of a square pen": [
      "%ADD10R,1X1*%G54D10*X0Y0D02*G01X300Y400D01*",
      8,
      [-0.5, -0.5, 3.5, 4.5],
    ],
    "a full circle": [
      "%ADD10C,1*%D10*G75*X200Y0D02*G03X200Y0I-200J0D01*",
      4 * PI,
      [-2.5, -2.5, 2.5, 2.5],
    ],
    "a clockwise arc": [
      "G75*G36*X200Y0D02*G02X0Y200I-200D01*G01Y0D01*X200D01*G37*",
      3 * PI,
      [-2, -2, 2, 2],
    ],
    "an arc with an unsigned centre": [
      "G74*G36*X200Y0D02*G03X0Y200I200D01*G01Y0D01*X200D01*G37*",
      PI,
      [0, 0, 2, 2],
    ],
    "polarity, in its order": [
      `${SQUARE}%LPC*%${flash("R,4X4")}%LPD*%%ADD11R,2X2*%D11*D03*`,
      16,
      [-1, -1, 4, 4],
    ],
    "a hole that does not erase": [`${SQUARE}%ADD10C,2X1*%D10*X200Y200D03*`, 16, [0, 0, 4, 4]],
    "step and repeat": [`%SRX3Y2I5J6*%${SQUARE}%SR*%`, 96, [0, 0, 14, 10]],
    "a block, mirrored, turned and scaled": [
      `%ABD12*%${SQUARE}%AB*%%LMX*%%LR90*%%LS0.5*%D12*X1000Y0D03*`,
      4,
      [8, -2, 10, 0],
    ],
    "the old commands on the whole image": [
      `%MIA1B0*%%OFA1B0*%%IR90*%${SQUARE}`,
      16,
      [-4, -3, 0, 1],
    ],
  };
  for (const [what, [body, area, box]] of Object.entries(CASES)) {
    it(`draw ${what}`, () => assertDraws(gerber(body), area, box));
  }

  it("may be in inches, incremental and without trailing zeros", () => {
    const text = "G04 50% of it*\r\n%FSTIX24Y24*%G70*G36*X01Y01D02*X005D01*Y01*X-005*Y-01*G37*M00*";
    assertDraws(text, 25.4 ** 2 / 2, [25.4, 25.4, 38.1, 50.8]);
  });

  it("give an outline by the middles of its lines, in any order", () => {
    const sides = [
      "X0Y0D02*X400",
      "X0Y300D02*X400",
      "X0Y0D02*Y300",
      "X400Y300D02*Y0",
      "X400Y0D02*X0",
    ];
    const outline = (lines) =>
      read(gerber(`%ADD10C,1*%D10*\n${lines.join("D01*\n")}D01*`)).enclosed();
    assertClose(sizeOf(outline(sides)), 12, 1e-9);
    assert.throws(() => outline(sides.slice(0, 3)), /a\.gbr:\d: .*without closing/);
  });

  it("are refused with the line of their fault", () => {
    const faults = [
      [gerber("D10*"), /a\.gbr:3: Aperture D10 is not defined/],
      [gerber("\n%ADD10M,1*%"), /:4: No macro "M"/],
      [gerber("%AMM*1,1,1/0,0,0*%%ADD10M*%"), /:3: .*gives no number/],
      [gerber("X1Y2Q3D02*"), /:3: "X1Y2Q3D02" is no Gerber command/],
      [gerber(`%SRX99999Y99999I1J1*%\n${SQUARE}\n%SR*%`), /:3: .*limit is 1,000,000/],
      [gerber(SQUARE).replace("M02*", ""), /cut short/],
      [gerber(SQUARE).replace("%MOMM*%", ""), /:3: .*before the unit/],
    ];
    for (const [text, message] of faults) assert.throws(() => read(text), { message });
  });
});

describe("Excellon files", () => {
  const holes = (head, body) =>
    readExcellon(`M48\n${head}\n%\nT1\n${body}\nM30\n`, "a.drl", 1e-3).holes;
  const numbers = (...parts) =>
    holes(...parts).flatMap(({ at, end = [], diameter }) => [...at, ...end, diameter]);

  it("give their numbers in each form", () => {
    assertClose(numbers("METRIC\nT1C0.3", "X1.5Y-2.\nY3.0"), [1.5, -2, 0.3, 1.5, 3, 0.3], 1e-9);
    assertClose(numbers("INCH,LZ\nT01F00S00C0.01", "X015Y-002"), [38.1, -5.08, 0.254], 1e-9);
    assertClose(numbers("INCH,TZ\nT1C.01", "X15000Y200"), [38.1, 0.508, 0.254], 1e-9);
    assertClose(numbers(";FILE_FORMAT=4:4\nMETRIC,LZ\nT1C1", "X00125Y0001"), [12.5, 1, 1], 1e-9);
    assertClose(
      numbers("METRIC,TZ,000.00\nT1C1", "X125Y100\nR2X100"),
      [1.25, 1, 1, 2.25, 1, 1, 3.25, 1, 1],
      1e-9,
    );
  });

  it("give slots, drilled or routed", () => {
    const slots = numbers("METRIC\nT1C1", "X1.Y2.G85X3.Y2.\nG00X5.Y5.\nM15\nG01Y7.\nM16\nG05\nX9.");
    assertClose(slots, [1, 2, 3, 2, 1, 5, 5, 5, 7, 1, 9, 7, 1], 1e-9);
  });

  it("tell plated holes from others", () => {
    const head = "METRIC\n;TYPE=PLATED\nT1C1\n; #@! TA.AperFunction,NonPlated,NPTH\nT2C2";
    assert.deepEqual(
      holes(head, "X1.\nT2\nX2.").map(({ isPlated }) => isPlated),
      [true, false],
    );
  });

  it("are refused with the line of their fault", () => {
    assert.throws(() => holes("METRIC", "X1."), /a\.drl:4: Tool T1 has no diameter/);
    assert.throws(() => holes("METRIC\nT1C1", "X1,5"), /:6: "X1,5" is no Excellon command/);
    assert.throws(() => holes("METRIC\nT1C1", "R99999999X1."), /:6: .*limit/);
  });
});
