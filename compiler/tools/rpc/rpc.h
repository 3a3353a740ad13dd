// JSON-RPC 2.0 over a file descriptor, as both the Language Server Protocol and the Model Context Protocol use it.
#ifndef MOCHI_TOOLS_RPC_H
#define MOCHI_TOOLS_RPC_H

#include "support/json.h"

typedef enum { FRAMED_BY_HEADERS, FRAMED_BY_LINES } Framing;

// One end of a conversation. What has arrived waits in memory of its own, so it outlives any compilation.
typedef struct {
    int input, output;
    Framing framing;
    char *bytes;
    size_t next, size, capacity; // `next` is where the first message that was not taken begins
    bool has_ended;
} Connection;

typedef struct {
    const char *bytes; // valid until the connection next reads
    size_t size;
} Frame;

// Takes over standard input and output, so that a stray print goes to standard error and not into the protocol.
Connection connect_standard_streams(Framing framing);
void connection_close(Connection *connection);

// Reads once, and waits if nothing has arrived. Returns false at the end of the input.
bool connection_read(Connection *connection);

// The whole message at a position, which starts as `next` and moves past it. Passing `&connection->next` takes it.
bool connection_frame(const Connection *connection, size_t *position, Frame *frame);
bool connection_receive(Connection *connection, Frame *frame); // waits for the next, and takes it
bool connection_send(const Connection *connection, const char *message);

typedef enum {
    RPC_PARSE_ERROR = -32700,
    RPC_INVALID_REQUEST = -32600,
    RPC_METHOD_NOT_FOUND = -32601,
    RPC_INVALID_PARAMS = -32602,
    RPC_INTERNAL_ERROR = -32603,
    RPC_NOT_INITIALIZED = -32002,
    RPC_CANCELLED = -32800,
    RPC_FAILED = -32803,
} RpcError;

typedef struct {
    const char *method; // null when there is nothing to do
    const char *id;     // as JSON; null for a notification
    const Json *params;
} RpcCall;

// Answers what is not a well-formed call with an error, and passes over replies.
RpcCall rpc_decode(const Connection *connection, Frame frame);

// An outcome is the member of a reply that holds its result or its error.
const char *rpc_result(const char *json);
const char *rpc_error(RpcError code, const char *message);
void rpc_reply(const Connection *connection, const char *id, const char *outcome);
void rpc_notify(const Connection *connection, const char *method, const char *params);

// Whether a notification that cancels this id is waiting. `key` names the id in its parameters.
bool rpc_is_cancelled(const Connection *connection, const char *id, const char *method, const char *key);

#endif
