import assert from "node:assert/strict";
import { headlinesOf, plotsOf } from "../../src/monitors/ports/presentation.ts";
import { withExtrema } from "../../src/output/extrema.ts";
import { labelled } from "../../src/report/marks.ts";
import { assertClose } from "../support/close.ts";

const FREQUENCIES = Array.from({ length: 401 }, (_, i) => 1e9 + 5e6 * i);

/** A resonator at 2 GHz with a loaded Q of 10, between two ports: S21 = 1 / (1 + jX) and S11 = 1 − S21. */
const detuning = (f) => 10 * (f / 2e9 - 2e9 / f);
const S21 = FREQUENCIES.map(detuning).map((X) => [1 / (1 + X * X), -X / (1 + X * X)]);
const S11 = S21.map(([re, im]) => [1 - re, -im]);

/** The frequencies at which |X| has this value. */
const edges = (X) => [-1, 1].map((sign) => 2e9 * (Math.hypot(1, X / 20) + (sign * X) / 20));

const parameter = (to, values) => ({
  name: `S${to + 1}1`,
  to,
  from: 0,
  values,
  levels: values
    .map((S) => 20 * Math.log10(Math.hypot(...S)))
    .map((level) => Math.max(level, -120)),
});
const plots = (...parameters) =>
  plotsOf(
    "s",
    FREQUENCIES,
    FREQUENCIES.map(() => ({ impedances: [[50, 0]] })),
    parameters,
  );

describe("the marks on plots", () => {
  it("give a filter's dip and its half-power band", () => {
    const [{ marks, spans }, smith] = plots(parameter(0, S11), parameter(1, S21));
    assert.equal(spans[0].label, "S21: 200 MHz within 3 dB");
    assert.deepEqual(
      marks.map(({ x }) => x),
      [2e9],
    );
    assertClose([spans[0].from, spans[0].to], edges(Math.sqrt(10 ** 0.3 - 1)), 1e5);
    assert.deepEqual(
      smith.marks.map(({ label }) => label),
      ["2 GHz", "1 GHz", "2.5 GHz"],
    );
  });

  it("give the band in which an antenna is matched", () => {
    // |S11|² = X² / (1 + X²) is 0.1 at X = 1/3.
    const [{ spans }] = plots(parameter(0, S11));
    assertClose([spans[0].from, spans[0].to], edges(1 / 3), 2e5);
    assert.deepEqual(headlinesOf(FREQUENCIES, [parameter(0, S11)])[1], [
      "|S11| below -10 dB",
      "1.967 GHz to 2.034 GHz",
    ]);
  });

  it("give a peak's width at half power, of a power and of a field alike", () => {
    for (const [unit, power] of [
      ["W", 1],
      ["V/m", 0.5],
    ]) {
      const series = [{ name: "", x: FREQUENCIES, y: S21.map(([re]) => re ** power) }];
      const { marks, spans } = withExtrema({ x: { unit: "Hz" }, y: { unit }, series });
      assert.deepEqual(marks, [{ x: 2e9, y: 1, label: `2 GHz, 1 ${unit}` }]);
      assertClose([spans[0].from, spans[0].to], edges(1), 1e5);
    }
  });

  it("leave out a band that runs past the plot's end, and ripples", () => {
    const [x, y] = [FREQUENCIES.slice(185), S21.slice(185).map(([re], i) => re + 0.01 * (i % 2))];
    const { marks, spans } = withExtrema({ x: {}, y: {}, series: [{ x, y }] });
    assert.deepEqual([marks.length, spans], [1, []]);
  });

  it("keep their labels off a curve and off each other", () => {
    const chart = { place: (x, y) => [x, y], holds: () => true };
    const marks = [100, 101].map((y) => ({ x: 100, y, label: "2 GHz" }));
    const wall = [
      [120, 0],
      [120, 200],
    ];
    const texts = [
      ...labelled(marks, chart, [wall])
        .join("")
        .matchAll(/<text x="(\d+)" y="(\d+)" text-anchor="(\w+)"/g),
    ];
    assert.deepEqual(
      texts.map(([, , , anchor]) => anchor),
      ["end", "end"],
    );
    assert.ok(Math.abs(texts[0][2] - texts[1][2]) >= 16);
  });
});
