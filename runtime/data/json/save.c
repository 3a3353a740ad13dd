#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../encode.h"
#include "mochi/data.h"
#include "mochi/limits.h"

typedef struct {
    mochi_buffer *out, *problem;
    mochi_json_style style;
} json_file;

static bool json_save_value(void *context, mochi_view value) {
    json_file *file = context;
    bool ok = mochi_json_write(file->out, value, file->style, MOCHI_LIMIT_DATA_DEPTH, file->problem);
    mochi_buffer_add_char(file->out, '\n');
    return ok;
}

static bool json_save_file(mochi_buffer *out, mochi_view value, const mochi_options *options, mochi_buffer *problem) {
    if (options->format == MOCHI_FORMAT_JSON)
        return json_save_value(&(json_file){out, problem, mochi_json_style_of(options) | MOCHI_JSON_INDENTED}, value);
    return mochi_visit_items(value, json_save_value, &(json_file){out, problem, mochi_json_style_of(options)});
}

mochi_int mochi_json_writer(void) { return (mochi_int)(uintptr_t)json_save_file; }
