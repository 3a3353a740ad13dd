#define _GNU_SOURCE
#include "tools/rpc/rpc.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "support/compile_limits.h"
#include "support/diag.h"

enum { READ_SIZE = 1 << 16 };
static const char LENGTH_HEADER[] = "Content-Length:";

Connection connect_standard_streams(Framing framing) {
    signal(SIGPIPE, SIG_IGN);
    Connection connection = {fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3), fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3),
                             .framing = framing};
    dup2(STDERR_FILENO, STDOUT_FILENO);
    return connection;
}

void connection_close(Connection *connection) {
    close(connection->input);
    if (connection->output != connection->input) close(connection->output);
    free(connection->bytes);
    *connection = (Connection){.input = -1, .output = -1, .has_ended = true};
}

static void make_room(Connection *connection) {
    if (connection->size - connection->next > LIMIT_MESSAGE_SIZE * 2UL) connection->next = connection->size;
    if (connection->next)
        memmove(connection->bytes, connection->bytes + connection->next, connection->size - connection->next);
    connection->size -= connection->next;
    connection->next = 0;
    if (connection->size + READ_SIZE < connection->capacity) return;
    connection->capacity = 2 * (connection->size + READ_SIZE);
    connection->bytes = realloc(connection->bytes, connection->capacity);
    if (!connection->bytes) internal_error("no memory for a message of %zu bytes", connection->size);
}

bool connection_read(Connection *connection) {
    if (connection->has_ended) return false;
    make_room(connection);
    ssize_t size;
    do
        size =
            read(connection->input, connection->bytes + connection->size, connection->capacity - connection->size - 1);
    while (size < 0 && errno == EINTR);
    connection->size += size > 0 ? (size_t)size : 0;
    connection->bytes[connection->size] = '\0';
    connection->has_ended = size <= 0;
    return size > 0;
}

// Negative when no header gives one. The last counts: what a message of the wrong length left over may precede it.
static long declared_length(const char *headers, const char *end) {
    for (const char *at = end; at-- > headers;) {
        if (strncasecmp(at, LENGTH_HEADER, strlen(LENGTH_HEADER)) != 0) continue;
        char *after;
        long length = strtol(at + strlen(LENGTH_HEADER), &after, 10);
        return length <= LIMIT_MESSAGE_SIZE && after <= end && after[strspn(after, " ")] == '\r' ? length : -1;
    }
    return -1;
}

bool connection_frame(const Connection *connection, size_t *position, Frame *frame) {
    const char *separator = connection->framing == FRAMED_BY_LINES ? "\n" : "\r\n\r\n";
    while (*position < connection->size) {
        const char *start = connection->bytes + *position, *end = connection->bytes + connection->size;
        const char *found = memmem(start, (size_t)(end - start), separator, strlen(separator));
        if (!found) return false;
        const char *after = found + strlen(separator);
        long length = connection->framing == FRAMED_BY_LINES ? 0 : declared_length(start, found);
        if (length > end - after) return false;
        *position = (size_t)(after - connection->bytes) + (size_t)(length > 0 ? length : 0);
        *frame = connection->framing == FRAMED_BY_LINES ? (Frame){start, (size_t)(found - start)}
                                                        : (Frame){after, (size_t)length};
        if (connection->framing == FRAMED_BY_LINES ? strspn(start, " \r") < frame->size : length >= 0) return true;
    }
    return false;
}

bool connection_receive(Connection *connection, Frame *frame) {
    while (!connection_frame(connection, &connection->next, frame))
        if (!connection_read(connection)) return false;
    return true;
}

bool connection_send(const Connection *connection, const char *message) {
    const char *next = connection->framing == FRAMED_BY_LINES
                           ? arena_format("%s\n", message)
                           : arena_format("%s %zu\r\n\r\n%s", LENGTH_HEADER, strlen(message), message);
    for (const char *end = next + strlen(next); next < end;) {
        ssize_t size = write(connection->output, next, (size_t)(end - next));
        if (size < 0 && errno != EINTR) return false;
        next += size > 0 ? size : 0;
    }
    return true;
}

const char *rpc_result(const char *json) { return json_format("'result':%j", json); }

const char *rpc_error(RpcError code, const char *message) {
    return json_format("'error':{'code':%d,'message':%s}", code, message);
}

void rpc_reply(const Connection *connection, const char *id, const char *outcome) {
    connection_send(connection, json_format("{'jsonrpc':'2.0','id':%j,%j}", id, outcome));
}

void rpc_notify(const Connection *connection, const char *method, const char *params) {
    connection_send(connection, json_format("{'jsonrpc':'2.0','method':%s,'params':%j}", method, params));
}

static bool has_member(const Json *message, const char *key) {
    FOR_EACH (item, message->items)
        if (item->key && strcmp(item->key, key) == 0) return true;
    return false;
}

RpcCall rpc_decode(const Connection *connection, Frame frame) {
    const Json *message = json_parse(frame.bytes, frame.size), *id = json_at(message, "id");
    bool has_valid_id = id && (id->kind == JSON_STRING || id->kind == JSON_NUMBER);
    RpcCall call = {json_string(message, "method"), has_valid_id ? json_text(id) : NULL, json_at(message, "params")};
    if (call.method && has_valid_id == (id != NULL)) return call;
    if (!message)
        rpc_reply(connection, NULL, rpc_error(RPC_PARSE_ERROR, "the message is not JSON"));
    else if (!has_member(message, "result") && !has_member(message, "error"))
        rpc_reply(connection, call.id,
                  rpc_error(RPC_INVALID_REQUEST, "a call needs a method, and its id is a number or a string"));
    return (RpcCall){0};
}

bool rpc_is_cancelled(const Connection *connection, const char *id, const char *method, const char *key) {
    const char *word = strrchr(method, '/') + 1; // a slash may be escaped
    Frame frame;
    for (size_t position = connection->next; connection_frame(connection, &position, &frame);) {
        if (!memmem(frame.bytes, frame.size, word, strlen(word))) continue;
        const Json *message = json_parse(frame.bytes, frame.size);
        const char *called = json_string(message, "method");
        if (called && strcmp(called, method) == 0 &&
            strcmp(json_text(json_at(json_at(message, "params"), key)), id) == 0)
            return true;
    }
    return false;
}
