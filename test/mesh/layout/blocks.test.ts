import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { boundsOf, sizeOf } from "../../../src/mesh/layout/plane.ts";
import { readLayout } from "../../../src/mesh/layout/read.ts";
import { assertClose } from "../../support/close.ts";
import { MESH_FIXTURES } from "../../support/mesh-files.ts";
import { bytes } from "../board/support.ts";

const { PI } = Math;

function assertArea(filled, area, box) {
  const { min, max } = boundsOf(filled.flat());
  assertClose(sizeOf(filled) / area, 1, 2e-3, "area");
  assertClose([...min, ...max], box, 5e-3, "bounds");
}

describe("DXF files", () => {
  const dxf = (entities, blocks = "", header = "") =>
    `0 SECTION 2 HEADER ${header} 0 ENDSEC 0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.replace(
      / +/g,
      "\r\n",
    );
  const read = (text, layer?) => readLayout(bytes(text), { file: "a.dxf", layer }, 1e-3).filled();
  const square = (size, more = "") =>
    `0 LWPOLYLINE ${more} 70 1 10 0 20 0 10 ${size} 20 0 10 ${size} 20 ${size} 10 0 20 ${size}`;
  const W = Math.SQRT1_2;
  const CASES = {
    "a bulge": ["0 LWPOLYLINE 70 1 10 -1 20 0 42 1 10 1 20 0", PI / 2, [-1, -1, 1, 0]],
    "a wide line": [
      "0 POLYLINE 40 1 41 1 0 VERTEX 10 0 20 0 0 VERTEX 10 4 20 0 0 VERTEX 10 4 20 3 0 SEQEND",
      7,
      [0, -0.5, 4.5, 3],
    ],
    "a taper": ["0 LWPOLYLINE 10 0 20 0 40 1 41 3 10 4 20 0", 8, [0, -1.5, 4, 1.5]],
    "a hole with an island": [
      `${square(8)} 0 CIRCLE 10 4 20 4 40 2 0 CIRCLE 10 4 20 4 40 1`,
      64 - 3 * PI,
      [0, 0, 8, 8],
    ],
    "shapes that overlap": [
      `${square(4)} ${square(2)} 0 CIRCLE 10 4 20 2 40 1`,
      16 + PI / 2,
      [0, 0, 5, 4],
    ],
    "an arc that faces down, closed by a line": [
      "0 ARC 10 3 20 0 40 1 50 0 51 180 230 -1 0 LINE 10 -4 20 0 11 -2 21 0",
      PI / 2,
      [-4, 0, -2, 1],
    ],
    "an ellipse": [
      "0 ELLIPSE 10 0 20 0 11 0 21 2 40 0.5 41 0 42 6.283185307",
      2 * PI,
      [-1, -2, 1, 2],
    ],
    "a rational spline": [
      `0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 ${W} 41 1 10 1 20 0 10 1 20 1 10 0 20 1 0 LWPOLYLINE 10 0 20 1 10 0 20 0 10 1 20 0`,
      PI / 4,
      [0, 0, 1, 1],
    ],
    "a solid": ["0 SOLID 10 0 20 0 11 2 21 0 12 0 22 1 13 2 23 1", 2, [0, 0, 2, 1]],
    "a hatch with a clockwise edge": [
      "0 HATCH 10 0 20 0 91 2 92 2 72 0 73 1 93 4 10 -4 20 -4 10 4 20 -4 10 4 20 4 10 -4 20 4 92 0 93 3 72 2 10 0 20 0 40 2 50 0 51 90 73 0 72 1 10 0 20 -2 11 0 21 0 72 1 10 0 20 0 11 2 21 0 75 0 98 1 10 9 20 9",
      64 - PI,
      [-4, -4, 4, 4],
    ],
  };
  for (const [what, [entities, area, box]] of Object.entries(CASES)) {
    it(`draw ${what}`, () => assertArea(read(dxf(entities)), area, box));
  }

  it("place blocks as arrays, on the layer of their reference, in the file's unit", () => {
    const blocks = `0 BLOCK 2 pad 10 1 20 0 ${square(1, "8 0")} ${square(9, "8 notes")} 0 ENDBLK`;
    const text = dxf(
      "0 INSERT 8 Top 2 PAD 10 10 20 0 41 2 50 90 70 3 71 2 44 5 45 4",
      blocks,
      "9 $INSUNITS 70 5",
    );
    assertArea(read(text, "top"), 1200, [50, -20, 100, 100]);
    assert.throws(() => read(text), /several layers.*Top, notes/);
    assert.throws(() => read(text, "notez"), /no shapes on layer "notez". Did you mean "notes"/);
  });

  it("are refused with the line of their fault, and at once if they expand too far", () => {
    const nested = Array.from(
      { length: 40 },
      (_, i) => `0 BLOCK 2 b${i} ${i ? `0 INSERT 2 b${i - 1} 10 0 20 0 70 9` : square(1)} 0 ENDBLK`,
    );
    const insert = (name) => `0 INSERT 2 ${name} 10 0 20 0`;
    const faults = [
      [dxf("0 CIRCLE 10 0 20 0 40 1,5"), /a\.dxf:18: Group 40 has "1,5"/],
      [dxf("0 LINE 10 0 20 0 11 1 21 0"), /:18: This line has no width/],
      [dxf(insert("b39"), nested.join(" ")), /:\d+: .*limit is 1,000,000/],
      [
        dxf(insert("a"), `0 BLOCK 2 a ${insert("a")} 0 ENDBLK`),
        /:\d+: "A" is placed within itself/,
      ],
      [dxf(square(1)).slice(0, -8), /cut short/],
    ];
    for (const [text, message] of faults) assert.throws(() => read(text), { message });
  });
});

describe("GDSII files", () => {
  const file = readFileSync(`${MESH_FIXTURES}/layout.gds`);
  const read = (options, data = file) =>
    readLayout(data, { file: "a.gds", ...options }, 1e-6).filled();

  it("give the paths, references and arrays that gdspy wrote and measured", () => {
    assertArea(read({ layer: 1 }), 166.426, [-28, 8, 14.3067, 58.9198]);
    assertArea(read({ layer: "2/5", cell: "part" }), 81, [0, 0, 9, 9]);
  });

  it("are refused if a layer is not chosen, if they are cut short, or expand too far", () => {
    assert.throws(() => read({}), /several layers.*1\/0, 2\/5/);
    assert.throws(() => read({ layer: 1 }, file.subarray(0, 301)), /At byte \d+: .*cut short/);
    const huge = Buffer.from(file);
    huge.writeUInt32BE(0x7fff7fff, file.indexOf(Buffer.of(0, 8, 0x13, 2)) + 4);
    assert.throws(() => read({ layer: 1 }, huge), /limit is 1,000,000/);
  });
});
