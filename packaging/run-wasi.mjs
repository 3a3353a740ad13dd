// Runs a wasm32-wasi program under Node, with the current folder open to it: node run-wasi.mjs PROGRAM.wasm [ARGS...]
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { WASI } from "node:wasi";

// Node 20 can crash when it collects garbage inside one of WASI's fast calls.
setFlagsFromString("--no-turbo-fast-api-calls");

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens: { ".": "." }, returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), { wasi_snapshot_preview1: wasi.wasiImport });
try {
  process.exitCode = wasi.start(instance);
} catch (error) {
  // WebAssembly gives a program no way to notice this itself.
  if (!(error instanceof RangeError)) throw error;
  console.error("error: out of stack");
  process.exitCode = 70;
}
