// Prints the tokens that the VS Code extension's grammar finds in standard input, each with its innermost scope.
const { readFileSync } = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function main() {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer);
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => require("../../editors/vscode/mochi.tmLanguage.json"),
  });
  const grammar = await registry.loadGrammar("source.mochi");
  const found = [];
  let state = textmate.INITIAL;
  for (const line of readFileSync(0, "utf8").split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const token of tokens) found.push([line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1)]);
  }
  console.log(JSON.stringify(found));
}

main();
