const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("mochi").get("path");
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "mochi" }));
  const synchronize = { fileEvents: vscode.workspace.createFileSystemWatcher("**/*.mochi") };
  client = new LanguageClient("mochi", "Mochi", { command, args: ["lsp"] }, { documentSelector, synchronize });
  try {
    await client.start();
  } catch (error) {
    vscode.window.showErrorMessage(`Cannot start "${command} lsp" (${error}). Install mochi, or set mochi.path.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
