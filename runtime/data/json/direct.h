// Decodes JSON of a known type without a tree, which is several times as fast.
#ifndef MOCHI_DATA_JSON_DIRECT_H
#define MOCHI_DATA_JSON_DIRECT_H

#include "tree.h"

// It takes only what is plain: strict JSON whose keys and values fit the type exactly. For anything else, a mistake
// included, it is false and leaves the cursor and a hole, so that the tree decides. `result` starts as a hole.
bool mochi_json_decode_directly(mochi_json_cursor *cursor, const mochi_type *type, void *result);

#endif
