// The primitives that stdlib/prelude/host_*.mochi declares.
#ifndef MOCHI_HOST_HOST_H
#define MOCHI_HOST_HOST_H

#include "mochi/internal.h"

// Calls `delivery` now or, from inside another delivery, after those that wait already. An error drops the rest.
void mochi_events_deliver(mochi_closure delivery);
// Calls `hook` when the program or the test ends without an error. The latest comes first.
void mochi_events_at_stop(mochi_closure hook);

// Both mirror records of host_http.mochi.
typedef struct {
    mochi_str method, url;
    mochi_list *headers; // lines such as "Accept: text/plain"
    mochi_str body;      // optional
    double timeout;      // in seconds
    mochi_int redirects; // the most to follow
} mochi_http_request;

typedef struct {
    mochi_int status; // 0 when no reply came; the body then says why
    mochi_str body;
    mochi_int retry_after; // in seconds; 0 when the server does not say
} mochi_http_reply;

void mochi_http_send(const void *request, void *reply);

// Decodes JSON. A failure raises `code`, with a message that starts with `origin`.
void mochi_reply_decode(const mochi_type *type, mochi_str text, mochi_str origin, mochi_int code, void *result,
                        mochi_site site);

// Makes a folder and those above it, for the user alone.
bool mochi_cache_make_folder(mochi_str path);

// Sends a line to the process of a language, "python" or "go", and returns the line that it answers. The process is
// started from the source text `program` if it is not running.
mochi_str mochi_bridge_exchange(mochi_str language, mochi_str program, mochi_str request, mochi_site site);

#endif
