// Walks a described value as lists, maps and scalars, for the writers of every format.
#ifndef MOCHI_DATA_ENCODE_H
#define MOCHI_DATA_ENCODE_H

#include "../any/view.h"
#include "../core/buffer.h"
#include "node.h"
#include "options.h"

typedef struct mochi_encoder mochi_encoder;

// A writer puts this first in its own state. Its functions are false on failure, with `problem` filled in.
struct mochi_encoder {
    bool (*open)(mochi_encoder *encoder, mochi_node_kind kind);
    bool (*close)(mochi_encoder *encoder, mochi_node_kind kind);
    bool (*key)(mochi_encoder *encoder, mochi_slice text);
    bool (*scalar)(mochi_encoder *encoder, mochi_node_kind kind, mochi_slice text);
    mochi_buffer *problem;
    // Starts a value of YAML with a tag, and is false on failure. Null in other formats.
    bool (*tag)(mochi_encoder *encoder, mochi_slice name);
    bool keeps_key_order;
    bool keeps_points;      // in whole floats, which then read back as floats
    int depth, depth_limit; // 0 for no limit
    mochi_buffer scratch;
};

bool mochi_encode(mochi_encoder *encoder, mochi_view value);

// What the value is written as. The text of a scalar is in the value itself, or else in `scratch`. A float that is
// not finite is the number NaN, Infinity or -Infinity.
mochi_node_kind mochi_encode_scalar(mochi_view value, mochi_buffer *scratch, mochi_slice *text);

typedef enum {
    MOCHI_AS_PRINTED, // keys and the fields of anonymous records ascend
    MOCHI_AS_WRITTEN, // fields, and the keys of map<string, any>, stay in the order that they were given
} mochi_entry_order;

static inline bool mochi_is_record_type(const mochi_type *type) {
    return type->kind == MOCHI_RECORD || type->kind == MOCHI_ANONYMOUS_RECORD;
}

// A walk stops at the first visit that is false, and is then false.
bool mochi_has_entries(const mochi_type *type); // a record or a map
bool mochi_visit_entries(mochi_view value, mochi_entry_order order,
                         bool (*visit)(void *context, mochi_slice key, mochi_view value), void *context);
bool mochi_has_items(const mochi_type *type); // a list or a set; anything else is visited as its own only item
bool mochi_visit_items(mochi_view value, bool (*visit)(void *context, mochi_view item), void *context);

// 3 becomes 3.0, so that it reads back as a float.
mochi_slice mochi_with_point(mochi_buffer *number);

// Bits, which combine.
enum { MOCHI_JSON_COMPACT = 0, MOCHI_JSON_WITH_POINTS = 1, MOCHI_JSON_INDENTED = 2, MOCHI_JSON_IN_ORDER = 4 };
typedef unsigned mochi_json_style;
// A file keeps floats apart from ints. Standard output shows what `json` does.
static inline mochi_json_style mochi_json_style_of(const mochi_options *options) {
    return (options->is_standard_stream ? 0 : MOCHI_JSON_WITH_POINTS) |
           (options->keeps_key_order ? MOCHI_JSON_IN_ORDER : 0);
}
bool mochi_json_write(mochi_buffer *out, mochi_view value, mochi_json_style style, int depth_limit,
                      mochi_buffer *problem);

// Makes the text of a file.
typedef bool mochi_write_format(mochi_buffer *out, mochi_view value, const mochi_options *options,
                                mochi_buffer *problem);

#endif
