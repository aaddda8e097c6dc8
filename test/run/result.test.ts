import assert from "node:assert/strict";
import { createSimulation, runToFolder } from "../../src/node/index.ts";
import { AnalyticSolver, simulate } from "../support/analytic-solver.ts";
import { EVERY_MONITOR, parseCsv, scratchPaths } from "../support/results.ts";

function assertSameAsFile({ columns }, bytes) {
  const { header, rows } = parseCsv(bytes);
  assert.deepEqual(Object.keys(columns), header);
  header.forEach((name, i) =>
    assert.deepEqual(
      columns[name],
      Float64Array.from(rows, (row) => row[i]),
    ),
  );
}

describe("a monitor's result", () => {
  const scratch = scratchPaths();
  const create = () => simulate(EVERY_MONITOR, new AnalyticSolver({ exact: {} }));

  it("holds the rows so far, in memory, in a folder and after a restore", async () => {
    const [simulation, restored] = [create(), create()];
    await simulation.step(4);
    assert.equal(simulation.result("p").columns.t.length, 5);
    restored.restore(simulation.save());
    await runToFolder(restored, { out: scratch() });
    await simulation.run();
    for (const name of ["p", "line", "plane", "energy", "errors"]) {
      assertSameAsFile(simulation.result(name), simulation.files()[`${name}.csv`]);
      assert.deepEqual(restored.result(name), simulation.result(name));
    }
  });

  it("knows its axes and units", () => {
    const simulation = create();
    const [line, probe, errors] = ["line", "p", "errors"].map((name) => simulation.result(name));
    assert.deepEqual([line.type, line.axes, line.units.y], ["line", ["t", "x", "y", "z"], "m"]);
    assert.deepEqual([probe.units.Hx_pp, probe.units.curlEz], ["A/m", "V/m²"]);
    assert.deepEqual([errors.units.E_pp, errors.units.energy], ["V·m½", "J"]);
    assert.deepEqual(simulation.result("snapshot").columns, {});
  });

  it("is the table of a monitor in frequency", async () => {
    const at = [0.4, 0.3, 0.3];
    const simulation = await createSimulation({
      mesh: { box: { cells: 1 } },
      sources: [
        {
          type: "dipole",
          at,
          moment: "z",
          signal: { type: "modulated", frequency: 2e8, bandwidth: 2e8 },
        },
      ],
      time: { end: 200e-9 },
      monitors: [
        { type: "spectrum", at, frequencies: [2e8, 2.1e8] },
        { type: "spectrum", name: "raw", at, frequencies: 2e8, source: "none" },
        { type: "resonances", at, band: [1e8, 3e8] },
      ],
    });
    await simulation.run();
    const [spectrum, raw, modes] = ["spectrum", "raw", "resonances"].map((name) =>
      simulation.result(name),
    );
    const files = simulation.files();
    simulation.dispose();
    assertSameAsFile(spectrum, files["spectrum.csv"]);
    assertSameAsFile(modes, files["resonances.csv"]);
    assert.equal(modes.columns.f[0], modes.summary.modes[0].frequency);
    assert.deepEqual([spectrum.units.Ex_re, raw.units.Ex_re], ["V/m", "V/m·s"]);
  });

  it("names the monitors that there are", () =>
    assert.throws(() => create().result("enrgy"), /No monitor is named "enrgy".*"energy"/));
});
