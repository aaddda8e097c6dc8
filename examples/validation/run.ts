/**
 * `npm run validate -- [NAME…] [--coarse]` runs the files of studies/, or all of them.
 * A study that checks nothing, as when its mesh is missing, fails if it was asked for by name.
 */
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { suggest } from "../../src/base/suggest.ts";
import { formatFinding, holds, isBounded, type Study } from "./study.ts";

const folder = new URL("studies/", import.meta.url);
const known = readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));
const { values, positionals } = parseArgs({
  options: { coarse: { type: "boolean", default: false } },
  allowPositionals: true,
});

const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no study "${unknown}". ${suggest(unknown, known)}`);
  process.exit(2);
}

const skipped: string[] = [];
for (const name of positionals.length > 0 ? positionals : known) {
  const { study } = (await import(new URL(`${name}.ts`, folder).href)) as { study: Study };
  const start = process.cpuUsage();
  const findings = await study(values);
  const { user, system } = process.cpuUsage(start);
  console.log(`${name} (${((user + system) / 1e6).toFixed(1)} s of CPU)`);
  for (const finding of findings) console.log(`  ${formatFinding(finding)}`);
  if (!findings.every(holds)) process.exitCode = 1;
  if (!findings.some(isBounded)) skipped.push(name);
}
if (skipped.length > 0) {
  console.error(`Not validated, since they checked nothing: ${skipped.join(", ")}.`);
  if (positionals.length > 0) process.exitCode = 1;
}
