import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { formatQuantity } from "../../src/output/labels.ts";
import { renderFigure } from "../../src/report/figure.ts";
import { polarChart, smithChart } from "../../src/report/round-charts.ts";
import { fitScale } from "../../src/report/scale.ts";
import { AnalyticSolver, simulate } from "../support/analytic-solver.ts";
import { assertClose } from "../support/close.ts";
import { needsProgram } from "../support/needs.ts";
import { EVERY_MONITOR, textOf } from "../support/results.ts";

describe("the report", () => {
  it("labels axes in round numbers of a fitting unit", () => {
    const read = (axis, range) => {
      const { label, ticks } = fitScale({ label: "q", ...axis }, range, { most: 5 });
      return [label, ...ticks.map(({ text }) => text)].join(" ");
    };
    assert.equal(read({ unit: "s" }, [0, 3e-9]), "q (ns) 0 1 2 3");
    assert.equal(read({ unit: "A/m" }, [-2.6e-3, 2.6e-3]), "q (mA/m) -2 0 2");
    assert.equal(read({ unit: "m²" }, [0, 4e-6]), "q (mm²) 0 1 2 3 4");
    assert.equal(read({ unit: "J" }, [0, 0]), "q (J) -1 -0.5 0 0.5 1");
    assert.equal(read({ logarithmic: true }, [2e-4, 0.03]), "q 1e-4 1e-3 1e-2 1e-1");
    assert.equal(formatQuantity(1 / 299792458, "s"), "3.336 ns");
  });

  it("draws around values that are missing or that an axis cannot show", () => {
    for (const y of [[], [0], [NaN, NaN], [1, NaN, Infinity, -1, 2]]) {
      for (const logarithmic of [false, true]) {
        const series = [{ name: "", x: [...y.keys()], y }];
        const axes = { x: { label: "" }, y: { label: "", logarithmic } };
        for (const chart of [undefined, "polar", "smith"]) {
          assert.doesNotMatch(
            renderFigure({ kind: "lines", chart, title: "", ...axes, series }),
            /NaN|Inf/,
          );
        }
      }
    }
  });

  it("puts angles and reflection coefficients where polar and Smith charts have them", () => {
    const offset = ({ place }, centre, point) =>
      place(...point).map((x, i) => x - place(...centre)[i]);
    const polar = (zero) =>
      polarChart({ x: { zero }, y: { unit: "dBi" }, series: [{ x: [0, 90], y: [10, -10] }] });
    // The outer ring is 10 dBi and 140 units wide, and the centre is 40 dB below it. Down is positive.
    assertClose(offset(polar("top"), [0, -99], [0, 10]), [0, -140], 1e-9);
    assertClose(offset(polar("top"), [0, -99], [90, -10]), [70, 0], 1e-9);
    assertClose(offset(polar("right"), [0, -99], [90, -10]), [0, -70], 1e-9);
    assertClose(offset(smithChart(), [0, 0], [-1, 0.5]), [-140, -70], 1e-9);
  });

  it("opens alone in a browser, with every plot, and users' text as text", async function () {
    const executablePath = needsProgram(this, "chromium");
    const solver = new AnalyticSolver({ exact: {} });
    solver.warnings = ['Region "<img src=x> & co" is empty.'];
    const simulation = simulate(EVERY_MONITOR, solver);
    await simulation.run();

    const browser = await chromium.launch({ executablePath });
    try {
      const page = await browser.newPage();
      const requests = [];
      page.on("request", (request) => requests.push(request.url()));
      await page.setContent(textOf(simulation.files()["report.html"]));
      assert.deepEqual(await page.locator(".warning").allTextContents(), solver.warnings);
      const captions = await page.locator("figcaption").allTextContents();
      for (const caption of [
        "|E| on z = 500 mm at t = 2 ns",
        "p at (0.3, 0.4, 0.55) m: curl H",
        "line at t = 2 ns: E",
        "plane at t = 2 ns: |H*|",
        "energy: energy in the fields",
        "errors: error in curl E",
      ]) {
        assert.ok(captions.includes(caption), caption);
      }
      assert.deepEqual(requests, []);

      // |E| is highest at x = 2, y = 0: the bottom right corner has the scale's last colour.
      const corner = await page.evaluate(async () => {
        const image = new Image();
        image.src = document.querySelector("image").getAttribute("href");
        await image.decode();
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
        context.drawImage(image, 0, 0);
        return [...context.getImageData(image.width - 1, image.height - 1, 1, 1).data];
      });
      assert.deepEqual(corner, [0xfd, 0xe7, 0x25, 0xff]);
    } finally {
      await browser.close();
    }
  });
});
