// Talks to `mochi lsp` through the library that VS Code uses, and prints what it sees.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { pathToFileURL } = require("node:url");
const rpc = require("vscode-jsonrpc/node");

async function main() {
  const server = spawn(process.env.MOCHI, ["lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = rpc.createMessageConnection(server.stdout, server.stdin);
  const published = new Promise((resolve) => connection.onNotification("textDocument/publishDiagnostics", resolve));
  connection.listen();
  await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
  await connection.sendNotification("initialized", {});

  const uri = pathToFileURL("new file é.mochi").href;
  const text = 'let rows = [{city: "Oslo"}]\nfun show() {\n  for row in rows { print("😀", row.';
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "mochi", version: 1, text },
  });
  const place = { textDocument: { uri }, position: { line: 2, character: text.split("\n")[2].length } };
  const seen = { isSameUri: (await published).uri === uri };

  const cancelling = new rpc.CancellationTokenSource();
  const cancelled = connection.sendRequest("textDocument/hover", place, cancelling.token);
  cancelling.cancel();
  await cancelled.catch(() => {});
  seen.first = (await connection.sendRequest("textDocument/completion", place))[0].label;
  seen.unknown = await connection.sendRequest("mochi/unknown", {}).catch((error) => error.code);

  await connection.sendRequest("shutdown");
  const exited = once(server, "exit");
  await connection.sendNotification("exit");
  [seen.status] = await exited;
  connection.dispose();
  console.log(JSON.stringify(seen));
}

main();
