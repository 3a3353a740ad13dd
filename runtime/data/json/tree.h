// Parses one JSON value into a tree.
#ifndef MOCHI_DATA_JSON_TREE_H
#define MOCHI_DATA_JSON_TREE_H

#include "../../core/buffer.h"
#include "../reader.h"

typedef struct {
    mochi_slice rest;
    mochi_position position; // of `rest`
    bool is_whole;           // no more text follows `rest`
    bool is_lenient;         // as files need: comments, trailing commas, NaN and Infinity pass
} mochi_json_cursor;

// Starts as {0}, and may be used again. Its nodes point into the text.
typedef struct {
    mochi_buffer nodes; // in document order, so the first is the root
    mochi_buffer for_cjson;
    struct cJSON *parsed;
} mochi_json_tree;

typedef enum { MOCHI_JSON_FAILED, MOCHI_JSON_DONE, MOCHI_JSON_NEEDS_MORE } mochi_json_status;

void mochi_json_advance(mochi_json_cursor *cursor, size_t size);
// Over white space and comments. It is false when it needs more text to find their end.
bool mochi_json_skip(mochi_json_cursor *cursor);
// The value at the cursor, which is at `depth` in its file. The cursor moves only when it is done.
mochi_json_status mochi_json_parse(mochi_reader *reader, mochi_json_cursor *cursor, int depth, mochi_json_tree *tree);
void mochi_json_tree_free(mochi_json_tree *tree);

// All of the cursor's text, as one value of the type.
bool mochi_json_read_whole(mochi_reader *reader, mochi_json_cursor cursor, const mochi_type *type, void *result);

#endif
