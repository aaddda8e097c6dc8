// Lets `npm start`, `npm test` and `npm run bench` work on a bare clone: it installs what is missing
// and builds what is out of date. It is JavaScript because nothing is installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";

const SOURCES = ["assembly", "marshal", "src", "scripts", "playground", "examples"];

/** The build writes this file last. */
const BUILT = "dist/case.schema.json";

/** @param {string} command */
function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {boolean} */
function isStale() {
  if (!existsSync(BUILT)) return true;
  const built = statSync(BUILT).mtimeMs;
  return SOURCES.filter(existsSync).some((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => /\.(ts|yaml|html|css)$/.test(path))
      .some((path) => statSync(`${folder}/${path}`).mtimeMs > built),
  );
}

// Installing builds too, through the `prepare` script.
if (!existsSync("node_modules/assemblyscript")) npm("ci --include=dev --no-audit --no-fund");
if (isStale()) npm("run --silent build");
