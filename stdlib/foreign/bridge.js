// The Node end of `import typescript`. It speaks as bridge.py does.
const fs = require("node:fs");
const path = require("node:path");
const { createRequire } = require("node:module");
const { pathToFileURL } = require("node:url");

const HANDLE = "$handle";
const objects = new Map();
const modules = new Map();

function toHandle(value) {
  // The process id keeps a handle from meaning something else in a later process.
  const number = process.pid * 2 ** 30 + objects.size;
  objects.set(number, value);
  return { [HANDLE]: number };
}

function fromJson(_key, value) {
  if (value === null || typeof value !== "object" || !(HANDLE in value)) return value;
  if (!objects.has(value[HANDLE])) throw new Error("the object does not belong to this Node process");
  return objects.get(value[HANDLE]);
}

// JSON.stringify would drop these, or write null or {} for them.
function toJson(_key, value) {
  if (value === undefined) return null;
  if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError(`${value} cannot travel as JSON`);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "function") return toHandle(value);
  if (value instanceof Map) return Object.fromEntries(value);
  return value?.[Symbol.iterator] && typeof value === "object" && !Array.isArray(value) ? [...value] : value;
}

function findTypeScript(file) {
  const global = path.join(path.dirname(process.execPath), "../lib/node_modules");
  try {
    return require(require.resolve("typescript", { paths: [path.dirname(file), process.cwd(), global] }));
  } catch {
    return null;
  }
}

function requireThrough(typescript, file) {
  const compilerOptions = { module: "commonjs", target: "es2022", esModuleInterop: true };
  require.extensions[".ts"] = (module, fileName) => {
    const { outputText } = typescript.transpileModule(fs.readFileSync(fileName, "utf8"), { compilerOptions, fileName });
    module._compile(outputText, fileName);
  };
  return require(file);
}

// Node strips types by itself from version 22.18. An older one needs the package `typescript`, unless there are none.
async function loadTypeScript(file) {
  const typescript = findTypeScript(file);
  if (typescript?.transpileModule) return requireThrough(typescript, file);
  if (process.features.typescript) return import(pathToFileURL(file));
  try {
    return await import(`data:text/javascript;base64,${fs.readFileSync(file, "base64")}`);
  } catch (error) {
    if (!(error instanceof SyntaxError) && !error.code?.startsWith("ERR_")) throw error;
    throw new Error(`Node ${process.version} cannot read ${file}: run \`npm install typescript@5\`, or use a newer Node`);
  }
}

function load(name) {
  const file = [name, `${name}.ts`, `${name}.js`].find((each) => fs.statSync(each, { throwIfNoEntry: false })?.isFile());
  if (file?.endsWith(".ts")) return loadTypeScript(path.resolve(file));
  const found = file ? path.resolve(file) : createRequire(path.resolve("main.js")).resolve(name);
  return import(path.isAbsolute(found) ? pathToFileURL(found) : found);
}

async function find(request) {
  if (request.member.startsWith(".")) return [request.arguments.shift(), request.member.slice(1)];
  if (!modules.has(request.module)) modules.set(request.module, await load(request.module));
  const names = request.member.split(".");
  const module = modules.get(request.module);
  const root = names[0] in module ? module : module.default;
  return [names.slice(0, -1).reduce((owner, name) => owner?.[name], root), names.at(-1)];
}

async function answer(line) {
  try {
    const request = JSON.parse(line, fromJson);
    const [owner, name] = await find(request);
    if (owner === null || owner === undefined || !(name in Object(owner))) throw new Error(`there is no ${name}`);
    let result = owner[name];
    if (request.is_call) {
      const isClass = typeof result === "function" && /^class\b/.test(Function.prototype.toString.call(result));
      result = await (isClass ? new result(...request.arguments) : owner[name](...request.arguments));
    }
    if (request.wants_handle && result !== null && result !== undefined) result = toHandle(result);
    return "=" + JSON.stringify(result, toJson);
  } catch (error) {
    return "!" + JSON.stringify(String(error));
  }
}

async function serve() {
  const channel = new (require("node:net").Socket)({ fd: 3 });
  for await (const line of require("node:readline").createInterface({ input: channel })) {
    channel.write((await answer(line)) + "\n");
  }
  process.exit();
}

serve();
