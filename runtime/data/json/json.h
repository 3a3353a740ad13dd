// JSON for the rest of the runtime, which writes it with mochi_to_json.
#ifndef MOCHI_DATA_JSON_H
#define MOCHI_DATA_JSON_H

#include "mochi/data.h"

// As mochi_to_json, but a whole float keeps its point, for a reader that tells 2.0 from 2.
mochi_str mochi_to_json_exact(const mochi_type *type, const void *value, mochi_site site);

// Decodes one JSON text into *result. On failure it raises nothing and leaves a hole; *problem is then an owned
// message that starts with `origin`, such as `the reply:1:9: users[0].age: expected an int, found "x"`.
bool mochi_json_decode(const mochi_type *type, const char *text, size_t size, const char *origin, void *result,
                       mochi_str *problem);

#endif
