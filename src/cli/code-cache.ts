/** Keeps V8's bytecode for a script from one process to the next, as Python does in a .pyc file. */
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

/** An import would load its streams too. */
const fs = process.getBuiltinModule("node:fs");

/** Entries of 6 MB: enough for a few releases, versions of Node and sets of its flags. */
const KEPT = 8;

/** An entry starts with the CRC-32 of the rest, since V8 would run damaged bytecode. */
const CHECKSUM_BYTES = 4;

/** The bits of a folder's mode that let its group or anyone write to it. */
const SHARED = 0o022;

/** Runs a CommonJS script that exports nothing. */
export function runCached(filename: string): void {
  const source = fs.readFileSync(filename);
  const code = `(function (require, __filename) {${source.toString()}\n})`;
  const compile = (cachedData?: Buffer): Script => new Script(code, { filename, cachedData });
  const script = throughCache(source, compile) ?? compile();
  script.runInThisContext()(createRequire(filename), filename);
}

/** The cache only saves time, so none of its faults is an error. */
function throughCache(source: Buffer, compile: (bytecode?: Buffer) => Script): Script | undefined {
  try {
    const folder = !process.env.MAXWELL_DG_NO_CACHE && privateFolder();
    if (!folder) return undefined;
    // The tag stands for V8's version, its flags and the processor's features.
    const entry = join(folder, `${crc32(source)}-${cachedDataVersionTag()}`);
    const bytecode = read(entry);
    if (bytecode) {
      const script = compile(bytecode);
      if (script.cachedDataRejected) fs.rmSync(entry);
      return script;
    }
    fs.accessSync(folder, fs.constants.W_OK);
    // Otherwise V8 compiles a function only at its first call.
    setFlagsFromString("--no-lazy");
    const script = compile();
    setFlagsFromString("--lazy");
    write(entry, script.createCachedData());
    return script;
  } catch {
    return undefined;
  }
}

/** None if someone else could put code there. On Windows, a home is private and has no such modes. */
function privateFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen = "" } = process.env;
  const caches = isAbsolute(chosen) ? chosen : join(homedir(), ".cache");
  const own = join(caches, "maxwell-dg");
  const isPrivate = (folder: string): boolean => {
    if (!fs.existsSync(folder)) fs.mkdirSync(folder, 0o700);
    const { uid, mode } = fs.statSync(folder);
    return !process.getuid || (uid === process.getuid() && !(mode & SHARED));
  };
  return [caches, own].every(isPrivate) ? own : undefined;
}

function read(entry: string): Buffer | undefined {
  if (!fs.existsSync(entry)) return undefined;
  const bytes = fs.readFileSync(entry);
  const bytecode = bytes.subarray(CHECKSUM_BYTES);
  return bytecode.length > 0 && bytes.readUInt32LE() === crc32(bytecode) ? bytecode : undefined;
}

function write(entry: string, bytecode: Buffer): void {
  makeRoom(dirname(entry));
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(bytecode));
  const draft = `${entry}.${process.pid}`;
  fs.writeFileSync(draft, Buffer.concat([checksum, bytecode]));
  fs.renameSync(draft, entry);
}

/** Removes the oldest entries, among them any draft that a killed process has left. */
function makeRoom(folder: string): void {
  const newestFirst = fs
    .readdirSync(folder)
    .filter((name) => /^\d+-\d+/.test(name))
    .map((name) => ({ name, time: fs.statSync(join(folder, name)).mtimeMs }))
    .sort((a, b) => b.time - a.time);
  for (const { name } of newestFirst.slice(KEPT - 1)) fs.rmSync(join(folder, name));
}
