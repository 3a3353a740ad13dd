// Writes JSON without cJSON, which rounds 64-bit integers and floats.
#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../../core/errors.h"
#include "../../core/state.h"
#include "../../host/streams.h"
#include "../encode.h"
#include "json.h"

typedef struct {
    mochi_encoder encoder;
    mochi_buffer *out;
    bool is_indented;
    int level;
    bool has_item;    // the innermost list or map does
    bool follows_key; // the next value does
} json_writer;

static void json_break_line(json_writer *writer) {
    if (!writer->is_indented) return;
    mochi_buffer_add_char(writer->out, '\n');
    for (int i = 0; i < writer->level; i++) mochi_buffer_add(writer->out, "  ", 2);
}

static void json_start_item(json_writer *writer) {
    if (!writer->follows_key && writer->level) {
        if (writer->has_item) mochi_buffer_add_char(writer->out, ',');
        json_break_line(writer);
    }
    writer->has_item = true;
    writer->follows_key = false;
}

static void json_write_string(mochi_buffer *out, mochi_slice text) {
    static const char escaped[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    mochi_buffer_add_char(out, '"');
    size_t written = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned char c = text.bytes[i];
        if (c >= ' ' && c != '"' && c != '\\') continue;
        mochi_buffer_add(out, text.bytes + written, i - written);
        written = i + 1;
        const char *known = memchr(escaped, c, sizeof escaped - 1);
        if (known)
            mochi_buffer_add(out, (char[]){'\\', letters[known - escaped]}, 2);
        else
            mochi_buffer_add_format(out, "\\u%04x", c);
    }
    mochi_buffer_add(out, text.bytes + written, text.size - written);
    mochi_buffer_add_char(out, '"');
}

static bool json_write_open(mochi_encoder *encoder, mochi_node_kind kind) {
    json_writer *writer = (json_writer *)encoder;
    json_start_item(writer);
    mochi_buffer_add_char(writer->out, kind == MOCHI_NODE_MAP ? '{' : '[');
    writer->level++;
    writer->has_item = false;
    return true;
}

static bool json_write_close(mochi_encoder *encoder, mochi_node_kind kind) {
    json_writer *writer = (json_writer *)encoder;
    writer->level--;
    if (writer->has_item) json_break_line(writer);
    mochi_buffer_add_char(writer->out, kind == MOCHI_NODE_MAP ? '}' : ']');
    writer->has_item = true;
    return true;
}

static bool json_write_key(mochi_encoder *encoder, mochi_slice text) {
    json_writer *writer = (json_writer *)encoder;
    json_start_item(writer);
    json_write_string(writer->out, text);
    mochi_buffer_add_text(writer->out, writer->is_indented ? ": " : ":");
    writer->follows_key = true;
    return true;
}

static bool json_write_scalar(mochi_encoder *encoder, mochi_node_kind kind, mochi_slice text) {
    json_writer *writer = (json_writer *)encoder;
    if (kind == MOCHI_NODE_NUMBER && !mochi_byte_is_digit(text.bytes[text.size - 1])) {
        mochi_buffer_add_format(encoder->problem, "JSON has no way to write %.*s", (int)text.size, text.bytes);
        return false;
    }
    json_start_item(writer);
    if (kind == MOCHI_NODE_TEXT)
        json_write_string(writer->out, text);
    else
        mochi_buffer_add(writer->out, text.bytes, text.size);
    return true;
}

bool mochi_json_write(mochi_buffer *out, mochi_view value, mochi_json_style style, int depth_limit,
                      mochi_buffer *problem) {
    json_writer writer = {
        {json_write_open, json_write_close, json_write_key, json_write_scalar, problem,
         .keeps_points = style & MOCHI_JSON_WITH_POINTS, .keeps_key_order = style & MOCHI_JSON_IN_ORDER,
         .depth_limit = depth_limit},
        out,
        .is_indented = style & MOCHI_JSON_INDENTED,
    };
    bool ok = mochi_encode(&writer.encoder, value);
    mochi_buffer_free(&writer.encoder.scratch);
    return ok;
}

static mochi_str json_text(mochi_view value, mochi_json_style style, mochi_site site) {
    mochi_buffer out = {0}, problem = {0};
    if (mochi_json_write(&out, value, style, 0, &problem)) return mochi_buffer_into_str(&out);
    mochi_buffer_free(&out);
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &problem);
    return 0;
}

mochi_str mochi_to_json(const mochi_type *type, const void *value, mochi_site site) {
    return json_text(mochi_view_of(type, value), MOCHI_JSON_COMPACT, site);
}

mochi_str mochi_to_json_exact(const mochi_type *type, const void *value, mochi_site site) {
    return json_text(mochi_view_of(type, value), MOCHI_JSON_WITH_POINTS, site);
}

void mochi_print_json(const mochi_type *type, const void *value, mochi_site site) {
    mochi_buffer problem = {0};
    size_t size_before = mochi_task.output.size;
    if (!mochi_json_write(&mochi_task.output, mochi_view_of(type, value), MOCHI_JSON_INDENTED, 0, &problem)) {
        mochi_task.output.size = size_before;
        mochi_raise_buffer(site, MOCHI_ERR_TYPE, &problem);
        return;
    }
    mochi_buffer_add_char(&mochi_task.output, '\n');
    mochi_output_written();
}
