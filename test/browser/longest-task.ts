/** Prints the longest task of a page's main thread in each phase, in milliseconds of CPU time. */
import { DIST, ISOLATION, launchChromium, serve } from "../support/browser.ts";

const PHASES = ["set-up", "run", "files"];

const script = (cells) => `(async () => {
  const { createSimulation } = await import("./index.js");
  const begin = async (phase) => {
    await new Promise((wake) => setTimeout(wake, 20));
    performance.mark(phase);
    await new Promise((wake) => setTimeout(wake, 20));
  };
  await begin("set-up");
  const simulation = await createSimulation({
    mesh: { box: { cells: ${cells} } },
    order: 3,
    initial: { cavityMode: { indices: [1, 1, 1] } },
    time: { end: 1e-8 },
    monitors: [{ type: "probe", at: [0.3, 0.4, 0.55], postprocess: true }],
  });
  await begin("run");
  await simulation.step(33);
  await begin("files");
  simulation.files();
})()`;

async function measure(browser, headers, cells) {
  const page = await browser.newPage();
  await page.goto(await serve(DIST, headers, { "/index.html": "<!doctype html>" }));
  await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
  await page.evaluate(script(cells));
  await page.evaluate("new Promise((wake) => setTimeout(wake, 50))");
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  await page.close();
  const marks = PHASES.map((phase) => traceEvents.find(({ name }) => name === phase));
  const longest = marks.map(({ name, pid, tid, ts }, i) => {
    const end = marks[i + 1]?.ts ?? Infinity;
    const tasks = traceEvents.filter(
      (e) => e.pid === pid && e.tid === tid && e.ts >= ts && e.ts < end,
    );
    return [name, Math.round(tasks.reduce((most, { tdur = 0 }) => Math.max(most, tdur), 0) / 1000)];
  });
  return {
    elements: 6 * cells ** 3,
    isolated: headers === ISOLATION,
    ...Object.fromEntries(longest),
  };
}

const browser = await launchChromium(process.argv[2]);
const rows = [];
for (const cells of [8, 14]) {
  for (const headers of [ISOLATION, {}]) rows.push(await measure(browser, headers, cells));
}
console.table(rows);
await browser.close();
