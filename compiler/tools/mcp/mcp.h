// A Model Context Protocol server, with tools to check a program, to run one, and to read the reference.
#ifndef MOCHI_TOOLS_MCP_H
#define MOCHI_TOOLS_MCP_H

// Speaks on standard input and output until the client leaves. Returns the exit status.
int serve_assistant(const char *version);

#endif
