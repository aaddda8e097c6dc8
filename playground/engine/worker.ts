/** The simulation lives here, so that neither meshing nor sampling holds up the page. */
import { zipSync } from "fflate";
import {
  type CaseOptions,
  createSimulation,
  InputError,
  type Mesh,
  parseCase,
  parseMesh,
  replacePaths,
  starterCase,
} from "../../src/index.ts";
import { Player } from "./player.ts";
import {
  type Commands,
  dispatch,
  type Fault,
  type Files,
  type Handlers,
  type Reports,
  type Send,
} from "./protocol.ts";

const CASE_FILE = "case.yaml";

const report: Send<Reports> = (name, body) => postMessage([name, body]);

let player: Player;
/** The case and its mesh, which go into the download. */
let inputs: Files;

const commands: Handlers<Commands> = {
  async load({ text, files }) {
    inputs = { ...files, [CASE_FILE]: new TextEncoder().encode(text) };
    const simulation = await createSimulation(withMesh(parseCase(text, CASE_FILE), files));
    player = new Player(simulation, report);
    const { bounds } = simulation;
    report("loaded", { geometry: simulation.geometry(), bounds, summary: simulation.summary() });
  },
  adopt({ name, files, unit }) {
    report("adopted", starterCase(unit, { mesh: meshNamed(name, files), path: name }));
  },
  check(text) {
    try {
      parseCase(text, CASE_FILE);
    } catch (error) {
      report("refused", { text, fault: faultOf(error) });
    }
  },
  show: (view) => player.show(view),
  play: (speed) => player.play(speed),
  step: () => player.step(),
  pack() {
    const zip = zipSync({ ...inputs, results: player.simulation.files() }, { level: 3 });
    report("packed", zip as Uint8Array<ArrayBuffer>);
  },
};

onmessage = async ({ data }) => {
  try {
    await dispatch(commands, data);
  } catch (error) {
    report("failed", faultOf(error));
  }
};

/** Puts the dropped mesh, or a board's dropped files, in the place of their names. */
function withMesh(options: CaseOptions, files: Files): CaseOptions {
  const { mesh } = options;
  if (typeof mesh.file === "string") Object.assign(mesh, { file: meshNamed(mesh.file, files) });
  if ("board" in mesh) replacePaths(mesh.board, (path) => files[droppedName(path, files)]);
  return options;
}

function droppedName(path: string, files: Files, what = "file"): string {
  const name = path.split(/[/\\]/).at(-1)!;
  if (Object.hasOwn(files, name)) return name;
  throw new InputError(`This case needs the ${what} ${name}. Drop it on the page.`);
}

function meshNamed(path: string, files: Files): Mesh {
  const name = droppedName(path, files, "mesh");
  return parseMesh(files[name], name, files);
}

function faultOf(error: unknown): Fault {
  const message = error instanceof Error ? error.message : String(error);
  if (!(error instanceof InputError) || error.place.file !== CASE_FILE) return { message };
  const { line = 1, key } = error.place;
  return { message, line, brief: new InputError(error.reason, { key }).message };
}
