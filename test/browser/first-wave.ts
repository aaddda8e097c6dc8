/**
 * Prints how many milliseconds after its request the playground draws a wave that has moved: by the
 * clock, and as the CPU time of all the page's threads, which other programs do not disturb.
 */
import { DIST, ISOLATION, launchChromium, serve } from "../support/browser.ts";

const WATCH = `globalThis.moved = new Promise((resolve) =>
  new MutationObserver(() => {
    if (document.querySelector("#progress")?.value > 0) resolve(performance.mark("moved").startTime);
  }).observe(document, { subtree: true, attributes: true }))`;

async function measure(browser, headers) {
  const page = await browser.newPage();
  await page.addInitScript(WATCH);
  await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
  await page.goto(`${await serve(`${DIST}/playground`, headers)}#${process.argv[3] ?? ""}`);
  const clock = Math.round(await page.evaluate("moved"));
  await page.goto("about:blank");
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  await page.close();
  const mark = traceEvents.find(({ name }) => name === "moved");
  const threads = new Map();
  for (const { pid, tid, ts, tts = 0 } of traceEvents) {
    if (pid === mark.pid && ts <= mark.ts) threads.set(tid, Math.max(threads.get(tid) ?? 0, tts));
  }
  const cpu = Math.round([...threads.values()].reduce((a, b) => a + b) / 1000);
  return { isolated: headers === ISOLATION, clock, cpu };
}

const browser = await launchChromium(process.argv[2]);
const rows = [];
for (const headers of [ISOLATION, {}, ISOLATION, {}]) rows.push(await measure(browser, headers));
console.table(rows);
await browser.close();
