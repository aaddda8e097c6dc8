// Lets the package's scripts work on a bare clone: it installs what is missing and builds what is out
// of date. With "kernels" it builds only those, which is all that the sources need to run. It is
// JavaScript because nothing is installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";

/** For each build, its script, the file that it writes last, and the folders that it reads. */
const BUILDS = {
  kernels: {
    script: "build:kernels",
    last: "src/backend/generated/worker.ts",
    sources: ["assembly", "scripts", "src/element", "src/backend/runtime"],
  },
  package: {
    script: "build",
    last: "dist/case.schema.json",
    sources: ["assembly", "marshal", "src", "scripts", "playground", "examples"],
  },
};

/** @param {string} command */
function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {{ last: string, sources: string[] }} build
 * @returns {boolean}
 */
function isStale({ last, sources }) {
  if (!existsSync(last)) return true;
  const built = statSync(last).mtimeMs;
  return sources.some((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => /\.(ts|yaml|html|css)$/.test(path) && !/generated|node_modules/.test(path))
      .some((path) => statSync(`${folder}/${path}`).mtimeMs > built),
  );
}

if (!existsSync("node_modules/assemblyscript")) {
  npm("ci --include=dev --ignore-scripts --no-audit --no-fund");
}
const build = process.argv[2] === "kernels" ? BUILDS.kernels : BUILDS.package;
if (isStale(build)) npm(`run --silent ${build.script}`);
