// Makes the tool calls on standard input through the protocol's own client, and prints the tools and the results.
const { readFileSync } = require("node:fs");
const { Client } = require("@modelcontextprotocol/sdk/client/index.js");
const { StdioClientTransport } = require("@modelcontextprotocol/sdk/client/stdio.js");

async function main() {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.env.MOCHI, args: ["serve"] }));
  const tools = (await client.listTools()).tools.map((tool) => tool.name);
  const results = [];
  for (const { timeout, ...call } of JSON.parse(readFileSync(0, "utf8"))) {
    const result = await client.callTool(call, undefined, { timeout }).catch((error) => ({ code: error.code }));
    results.push(result.code ?? [result.isError, result.content[0].text]);
  }
  await client.close();
  console.log(JSON.stringify({ tools, results }));
}

main();
