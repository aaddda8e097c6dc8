import assert from "node:assert/strict";
import { readOpticalConstants } from "../../src/case/text/optical-constants.ts";
import { C0, HERTZ_PER_EV } from "../../src/physics/constants.ts";
import { assertClose } from "../support/close.ts";

const read = (text, columns) =>
  readOpticalConstants(new TextEncoder().encode(text), "m.csv", columns);
const AT = C0 / 500e-9;
const database = (data) =>
  `REFERENCES: "A: <a href="x">b</a>"\nDATA:\n${data}\nCONDITIONS:\n    temperature: 293\n`;

describe("a table of optical constants", () => {
  /** In each, n = 2 and k = 0.5 at 500 nm. */
  const forms = {
    "refractiveindex.info's CSV": "wl,n\n0.4,1\n0.5,2\n0.6,3\n\nwl,k\n0.45,0\n0.5,0.5\n0.7,1\n",
    "its CSV with long headings":
      '"Wavelength, µm",n\r\n0.4,1\r\n0.5,2\r\n\r\n"Wavelength, µm",k\r\n0.4,0\r\n0.5,0.5\r\n',
    "its YAML": database(
      "  - type: tabulated nk\n    data: |\n        0.4 1 0\n        5.0E-01 2 0.5",
    ),
    "its YAML with a formula and k": database(
      "  - type: formula 2\n    wavelength_range: 0.3 1\n    coefficients: 1 1.6 0.05\n" +
        "  - type: tabulated k\n    data: |\n        0.4 0\n        0.5 0.5",
    ),
    "a spreadsheet's semicolons":
      "\uFEFFMy film;;\n;;\nWavelength [nm];n;k\n600;3;1\n500;2;0,5\n;;\n",
    "columns in another order": "k\tn\tlambda/nm\n0.5\t2\t500\n1\t3\t600\n",
    "ε against energy": `E (eV),ε′,ε″\n1,9,9\n${AT / HERTZ_PER_EV},3.75,2\n`,
    "the other sign of loss": `f (THz),eps',eps"\n100,9,-9\n${AT / 1e12},3.75,-2\n`,
    "a loss tangent": `GHz Dk Df\n1 9 0\n${AT / 1e9} 3.75 ${2 / 3.75}\n`,
  };
  for (const [name, text] of Object.entries(forms)) {
    it(`is read from ${name}`, () => assertClose(read(text).permittivity(AT), [3.75, 2], 1e-9));
  }

  it("takes its columns from the case", () => {
    assertClose(
      read("500 7 2 0.5\n600 7 3 1\n", ["nm", "-", "n", "k"]).permittivity(AT),
      [3.75, 2],
      1e-9,
    );
  });

  it("holds wherever n is known, and keeps k's last value beyond k's range", () => {
    const { range, lossRange, permittivity } = read(forms["its YAML with a formula and k"]);
    const nanometres = [...range, ...lossRange].map((f) => (1e9 * C0) / f);
    assertClose(nanometres, [1000, 300, 500, 400], 1e-6);
    const n = Math.sqrt(2 + 1.6 / 0.95);
    assertClose(permittivity(range[0]), [n * n - 0.25, n], 1e-9);
  });

  it("skips columns that are empty or hold text, and says so", () => {
    for (const [text, notes, columns] of [
      [
        "nm,n,k,note\n500,2,0.5,first run\n600,3,1,\n",
        /^column "note" holds text[^,]*, and is \w+$/,
      ],
      ['nm,note,n,k\n500,"a, b; c",2,0.5\n600,2019,3,1\n700,d,3,1\n', /"note" holds text/],
      ["sample,nm,n,k\nA1,500,2,0.5\nA1,600,3,1\n", /"sample" holds text/],
      ["nm;error;n;k\n500;;2;0,5\n600;;3;1\n", /"error" is empty/],
      ["nm\tn\tk\terror\n500\t2\t0.5\t\n600\t3\t1\t\n", /"error" is empty/],
      ["nm,n,k,R\n500,2,0.5,NaN\n600,3,1,NaN\n", /"R" is empty/],
      ["nm,n,,k\n500,2,,0.5\n600,3,,1\n", /column 3 is empty/],
      ["nm n k source\n500 2 0.5 own\n600 3 1 own\n", /"source" holds text/],
      ["500,a,2,0.5\n600,b,3,1\n", /column 2 holds text/, ["nm", "n", "k"]],
      ["500,a,2,0.5\n600,b,3,1\n", /^$/, ["nm", "-", "n", "k"]],
    ]) {
      const table = read(text, columns);
      assertClose(table.permittivity(AT), [3.75, 2], 1e-9);
      assert.match(table.notes.join(), notes);
    }
  });

  it("reads wavenumbers, and units that follow a name closely", () => {
    // prettier-ignore
    for (const [value, ...headings] of [
      [2e4, "1/cm", "cm-1", "Wavenumber(1/cm)", "wavenumber 1/cm", "nu/cm^-1", "ν [cm⁻¹]", "wavenumber/cm"],
      [2, "1/µm", "wavenumber (um^-1)"],
      [500, "Wavelength(nm)", "WL[nm]", "λ / nm"],
      [5e-5, "λ/cm"],
      [2 * Math.PI * AT, "omega rad/s"],
      [AT / 1e12, "Freq.(THz)", "f (10^12 Hz)"],
    ]) {
      for (const heading of headings) {
        const { range } = read(`${heading},n(λ),k (-)\n${value},2,0.5\n${value * 1.0001},3,1\n`);
        assertClose(range[0] / AT, 1, 2e-4);
      }
    }
  });

  it("gives fused silica's index from Sellmeier's formula", () => {
    const coefficients = "0 0.6961663 0.0684043 0.4079426 0.1162414 0.8974794 9.896161";
    const silica = read(
      database(
        `  - type: formula 1\n    wavelength_range: 0.21 6.7\n    coefficients: ${coefficients}`,
      ),
    );
    assertClose(silica.permittivity(C0 / 1550e-9).map(Math.sqrt), [1.44402, 0], 1e-5);
  });

  const faults = [
    ["nm,n,k\n400,NaN,1.5\n500,2,1\n600,3,1\n", /m.csv:2: Expected 3 numbers/],
    ["wavelength,n,k\n500,2,1\n600,3,1\n", /unit of its wavelengths.*"columns"/],
    ["wl,n,k\n500,2,1\n600,3,1\n", /unit of its wavelengths/],
    ["500,2,1\n600,3,1\n", /unit of its wavelengths/],
    ["nm,n,alpha\n500,2,1\n600,3,1\n", /"alpha" is not known/],
    ["nm,n,alpha (1/cm)\n500,2,1\n600,3,1\n", /"alpha \(1\/cm\)" is not known/],
    ["1/mm,n,k\n500,2,1\n600,3,1\n", /unit of its wavelengths, fr/],
    ["nm,n,k\n500,2,<1e-3\n600,3,<1e-3\n", /column "k" holds text/],
    ["nm,n,k\n500,2,\n600,3,1\n700,3,1\n", /m.csv:\d: Expected/],
    ["nm,n,k\n500,2,1\n0,3,1\n", /m.csv:3: Expected more than 0 nm/],
    ["nm,n,k\n500,2,1\n600,-3,1\n", /m.csv:3: n cannot be -3/],
    ["nm,n,k\n500,2,1\n600,3\n", /m.csv:3: Expected 3 numbers/],
    ["wl,n\n0.4,1\n0.5,2\n\nwl,k\n0.6,0\n0.7,1\n", /n and its k share no wavelength/],
    [database("  - type: tabulated n2\n    data: 1 2"), /needs the type/],
    [
      database("  - type: tabulated k\n    data: |\n        1 2\n        2 3"),
      /no refractive index/,
    ],
  ];
  for (const [text, message] of faults) {
    it(`is refused with ${message.source}`, () => assert.throws(() => read(text), message));
  }
});
