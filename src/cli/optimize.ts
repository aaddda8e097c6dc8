import { join } from "node:path";
import type { Command } from "commander";
import { verdictOf } from "../drivers/study-report.ts";
import { BEST_FILE, optimizationSummary, optimizeToFolder } from "../node/studies.ts";
import { readFlaggedCase } from "./arguments.ts";
import { printJson, printWarnings, table } from "./print.ts";
import { addStudy, destinationOf, type StudyFlags, watched } from "./study.ts";

export function addOptimize(program: Command): void {
  addStudy(program, "optimize", "vary a case's parameters until it meets its goals").action(
    optimize,
  );
}

async function optimize(file: string, flags: StudyFlags): Promise<void> {
  const options = readFlaggedCase(file, flags);
  const { out, ...rest } = destinationOf("optimize", file, flags);
  let count = 0;
  const study = await watched({ label: "Optimising", out, isKnown: false }, (run, print) =>
    optimizeToFolder(options, {
      ...{ ...run, out, ...rest },
      onRun: ({ label, goals }) =>
        print(
          `Run ${++count}: ${label} ${goals ? `gives ${goals.map(({ text }) => text).join(", ")}` : "failed"}`,
        ),
    }),
  );
  if (!study) return;
  const { best, runs, warnings } = study;
  printWarnings(warnings);
  if (flags.json) return printJson(optimizationSummary(study));
  const goals = best.goals.map(({ goal, text, met }) => [goal, text, verdictOf(met)]);
  console.log(table(goals));
  console.log(
    `\n${table([
      ["Best", best.label],
      ["Runs", runs],
      ["Case", join(out, BEST_FILE)],
      ["Results", out],
    ])}`,
  );
}
