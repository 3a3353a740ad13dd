#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../../core/memory.h"
#include "../encode.h"
#include "mochi/data.h"
#include "mochi/limits.h"

#include <limits.h>
#include <yaml.h>

typedef struct {
    mochi_encoder encoder;
    yaml_emitter_t emitter;
    mochi_buffer tag; // of the next value
} yaml_writer;

static int yaml_write_bytes(void *out, unsigned char *bytes, size_t size) {
    mochi_buffer_add(out, bytes, size);
    return 1;
}

// `is_made` is what the event's constructor gave, which for valid text fails only without memory.
static bool yaml_emit(mochi_encoder *encoder, int is_made, yaml_event_t *event) {
    yaml_emitter_t *emitter = &((yaml_writer *)encoder)->emitter;
    if (is_made && yaml_emitter_emit(emitter, event)) return true;
    if (!is_made || emitter->error == YAML_MEMORY_ERROR) mochi_out_of_memory();
    mochi_buffer_add_text(encoder->problem, emitter->problem);
    return false;
}

static bool yaml_write_tag(mochi_encoder *encoder, mochi_slice name) {
    mochi_buffer *tag = &((yaml_writer *)encoder)->tag;
    if (mochi_slice_take(&name, "!!"))
        mochi_buffer_add_text(tag, MOCHI_YAML_TAG_PREFIX);
    else if (name.size > strlen("!<>") && name.bytes[name.size - 1] == '>' && mochi_slice_take(&name, "!<"))
        name.size--;
    mochi_buffer_add(tag, name.bytes, name.size);
    return true;
}

// Valid until the next tag; null without one.
static yaml_char_t *yaml_take_tag(mochi_encoder *encoder) {
    mochi_buffer *tag = &((yaml_writer *)encoder)->tag;
    yaml_char_t *text = tag->size ? (yaml_char_t *)mochi_buffer_text(tag) : NULL;
    tag->size = 0;
    return text;
}

static bool yaml_write_open(mochi_encoder *encoder, mochi_node_kind kind) {
    yaml_event_t event;
    yaml_char_t *tag = yaml_take_tag(encoder);
    int is_made = kind == MOCHI_NODE_MAP
                      ? yaml_mapping_start_event_initialize(&event, NULL, tag, !tag, YAML_BLOCK_MAPPING_STYLE)
                      : yaml_sequence_start_event_initialize(&event, NULL, tag, !tag, YAML_BLOCK_SEQUENCE_STYLE);
    return yaml_emit(encoder, is_made, &event);
}

static bool yaml_write_close(mochi_encoder *encoder, mochi_node_kind kind) {
    yaml_event_t event;
    int is_made =
        kind == MOCHI_NODE_MAP ? yaml_mapping_end_event_initialize(&event) : yaml_sequence_end_event_initialize(&event);
    return yaml_emit(encoder, is_made, &event);
}

// Text is quoted where a reader of YAML 1.1 or 1.2 might take it for something else.
static yaml_scalar_style_t yaml_style_of_text(mochi_slice text) {
    if (mochi_slice_has(text, '\n')) return YAML_DOUBLE_QUOTED_SCALAR_STYLE;
    bool is_word = text.size && (mochi_byte_is_letter(text.bytes[0]) || text.bytes[0] & 0x80 || text.bytes[0] == '/');
    bool is_safe = is_word && !mochi_slice_is_among(text, "null|true|false|yes|no|on|off|y|n");
    return is_safe ? YAML_PLAIN_SCALAR_STYLE : YAML_DOUBLE_QUOTED_SCALAR_STYLE;
}

static bool yaml_write_scalar(mochi_encoder *encoder, mochi_node_kind kind, mochi_slice text) {
    if (kind == MOCHI_NODE_NUMBER && !mochi_byte_is_digit(text.bytes[text.size - 1]))
        text = mochi_slice_of_text(text.bytes[0] == 'N' ? ".nan" : text.bytes[0] == '-' ? "-.inf" : ".inf");
    if (text.size > INT_MAX) mochi_out_of_memory();
    yaml_scalar_style_t style = kind == MOCHI_NODE_TEXT ? yaml_style_of_text(text) : YAML_PLAIN_SCALAR_STYLE;
    yaml_event_t event;
    yaml_char_t *tag = yaml_take_tag(encoder);
    int is_made =
        yaml_scalar_event_initialize(&event, NULL, tag, (yaml_char_t *)text.bytes, (int)text.size, !tag, !tag, style);
    return yaml_emit(encoder, is_made, &event);
}

static bool yaml_write_key(mochi_encoder *encoder, mochi_slice text) {
    return yaml_write_scalar(encoder, MOCHI_NODE_TEXT, text);
}

static bool yaml_write_file(mochi_buffer *out, mochi_view value, const mochi_options *options, mochi_buffer *problem) {

    yaml_writer writer = {.encoder = {yaml_write_open, yaml_write_close, yaml_write_key, yaml_write_scalar, problem,
                                      .tag = yaml_write_tag, .keeps_key_order = options->keeps_key_order,
                                      .keeps_points = true, .depth_limit = MOCHI_LIMIT_DATA_DEPTH}};
    mochi_encoder *encoder = &writer.encoder;
    if (!yaml_emitter_initialize(&writer.emitter)) mochi_out_of_memory();
    yaml_emitter_set_output(&writer.emitter, yaml_write_bytes, out);
    yaml_emitter_set_unicode(&writer.emitter, true);
    yaml_emitter_set_width(&writer.emitter, -1);
    yaml_event_t event;
    bool ok = yaml_emit(encoder, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING), &event) &&
              yaml_emit(encoder, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, true), &event) &&
              mochi_encode(encoder, value) &&
              yaml_emit(encoder, yaml_document_end_event_initialize(&event, true), &event) &&
              yaml_emit(encoder, yaml_stream_end_event_initialize(&event), &event);
    yaml_emitter_delete(&writer.emitter);
    mochi_buffer_free(&encoder->scratch);
    mochi_buffer_free(&writer.tag);
    return ok;
}

mochi_int mochi_yaml_writer(void) { return (mochi_int)(uintptr_t)yaml_write_file; }
mochi_int mochi_optional_yaml_writer(void) { return mochi_yaml_writer(); }
