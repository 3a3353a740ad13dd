// JSON for the rest of the runtime. Writing does not link cJSON.
#ifndef MOCHI_DATA_JSON_H
#define MOCHI_DATA_JSON_H

#include "mochi/str.h"
#include "mochi/type.h"

// Compact JSON. What JSON cannot hold, such as a function or NaN, raises error -3 and gives a hole.
mochi_str mochi_to_json(const mochi_type *type, const void *value, mochi_site site);

// Decodes one JSON text into *result. On failure it raises nothing and leaves a hole; *problem is then an owned
// message that starts with `origin`, such as `the reply:1:9: users[0].age: expected an int, found "x"`.
bool mochi_json_decode(const mochi_type *type, const char *text, size_t size, const char *origin, void *result,
                       mochi_str *problem);

#endif
