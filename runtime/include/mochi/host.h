// The primitives that stdlib/prelude/host_*.mochi declares.
#ifndef MOCHI_HOST_H
#define MOCHI_HOST_H

#include "mochi/str.h"
#include "mochi/type.h"

// Calls `delivery` now or, from inside another delivery, after those that wait already. An error drops the rest.
void mochi_events_deliver(mochi_closure delivery, mochi_site site);
// Calls `hook` when the program or the test ends without an error. The latest comes first.
void mochi_events_at_stop(mochi_closure hook);

// From an HttpRequest to an HttpReply.
void mochi_http_send(const void *request, void *reply);

// Bytes in a named encoding. An unknown one, or a wrong character, is MOCHI_ERR_PARSE.
mochi_str mochi_reply_text(mochi_list *data, mochi_str encoding, mochi_site site);
// Decodes JSON. A failure raises `code`, with a message that starts with `origin`.
void mochi_reply_decode(const mochi_type *type, mochi_str text, mochi_str origin, mochi_int code, void *result,
                        mochi_site site);

void mochi_warn_of_echo(void); // once

// Makes a folder and those above it, for the user alone.
bool mochi_cache_make_folder(mochi_str path);

// Sends a request as JSON to the process of a language, such as "python", and returns the line that it answers. The
// process is started from the source text `program` if it is not running.
mochi_str mochi_bridge_exchange(const mochi_type *type, mochi_str language, mochi_str program, const void *request,
                                mochi_site site);
// The same for the user's own program, on its standard input and output.
mochi_str mochi_companion_exchange(const mochi_type *type, mochi_str language, mochi_str path, const void *request,
                                   mochi_site site);

#endif
