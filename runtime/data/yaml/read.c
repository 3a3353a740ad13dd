// Reads YAML through libyaml's events. The rows are the elements of the file's one list, or else its documents.
#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../../core/memory.h"
#include "../../numbers/number_text.h"
#include "../../text/strings.h"
#include "../reader.h"
#include "mochi/data.h"
#include "mochi/limits.h"

#include <yaml.h>

enum { YAML_BYTES_PER_VALUE = 16 };

typedef struct yaml_item {
    mochi_node node;
    mochi_int weight; // the values in it, with those that aliases stand for
    int height;
    size_t size;               // of this object, whose text follows it
    struct yaml_item *earlier; // all are chained, to be freed
} yaml_item;

typedef struct {
    mochi_reader *reader;
    yaml_parser_t parser;
    yaml_event_t event;
    yaml_item *latest;
    mochi_map *anchors;      // name -> position in `anchored`
    mochi_buffer anchored;   // of yaml_item *
    mochi_int aliases_allow; // this many more values
} yaml_builder;

static mochi_position yaml_position(yaml_mark_t mark) {
    return (mochi_position){(mochi_int)mark.line + 1, (mochi_int)mark.column + 1};
}

static bool yaml_next_event(yaml_builder *builder) {
    yaml_parser_t *parser = &builder->parser;
    mochi_reader *reader = builder->reader;
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(parser, &builder->event)) {
        reader->position = yaml_position(builder->event.start_mark);
        return true;
    }
    if (parser->error == YAML_MEMORY_ERROR) mochi_out_of_memory();
    reader->position = yaml_position(parser->problem_mark);
    mochi_slice text = reader->source.unread;
    if (parser->error == YAML_READER_ERROR && parser->problem_offset <= text.size)
        reader->position =
            (mochi_position){1 + mochi_count_line_ends((mochi_slice){text.bytes, parser->problem_offset}), 0};
    mochi_reader_fail(reader, "not valid YAML: %s", parser->problem);
    if (parser->context)
        mochi_buffer_add_format(&reader->problem, ", %s that starts on line %zu", parser->context,
                                parser->context_mark.line + 1);
    return false;
}

static yaml_item *yaml_new_item(yaml_builder *builder, mochi_node_kind kind, mochi_slice text) {
    size_t size = sizeof(yaml_item) + text.size;
    yaml_item *item = mochi_alloc(size);
    mochi_node node = {kind, .text = {memcpy(item + 1, text.bytes, text.size), text.size},
                       .position = builder->reader->position};
    *item = (yaml_item){node, 1 + text.size / YAML_BYTES_PER_VALUE, .size = size, .earlier = builder->latest};
    return builder->latest = item;
}

// It shares the children, but has a `next` of its own.
static yaml_item *yaml_copy_item(yaml_builder *builder, const yaml_item *original) {
    builder->aliases_allow -= original->weight;
    if (builder->aliases_allow < 0) {
        mochi_reader_fail(builder->reader, "the aliases stand for far more data than the file holds");
        return NULL;
    }
    yaml_item *copy = yaml_new_item(builder, original->node.kind, (mochi_slice){"", 0});
    copy->node = original->node;
    copy->node.next = NULL;
    copy->weight = original->weight;
    copy->height = original->height;
    return copy;
}

// By the core schema of YAML 1.2, except that 007 is text: version 1.1 reads such numbers as octal.
static mochi_node_kind yaml_plain_kind(mochi_slice text) {
    if (!text.size || mochi_slice_is_among(text, "~|null")) return MOCHI_NODE_NULL;
    if (mochi_slice_is_among(text, "true|false")) return MOCHI_NODE_BOOL;
    mochi_int based;
    int base = mochi_slice_take(&text, "0x") ? 16 : mochi_slice_take(&text, "0o") ? 8 : 0;
    if (base) return mochi_scan_int(text.bytes, text.size, base, &based) ? MOCHI_NODE_NUMBER : MOCHI_NODE_TEXT;
    if (!mochi_slice_take(&text, "-")) mochi_slice_take(&text, "+");
    if (mochi_slice_is_among(text, ".inf|.nan")) return MOCHI_NODE_NUMBER;
    mochi_slice whole = mochi_slice_take_digits(&text);
    if (whole.size > 1 && whole.bytes[0] == '0') return MOCHI_NODE_TEXT;
    bool has_digits = (mochi_slice_take(&text, ".") && mochi_slice_take_digits(&text).size) || whole.size;
    if (mochi_slice_take(&text, "e") || mochi_slice_take(&text, "E")) {
        if (!mochi_slice_take(&text, "-")) mochi_slice_take(&text, "+");
        has_digits &= mochi_slice_take_digits(&text).size > 0;
    }
    return has_digits && !text.size ? MOCHI_NODE_NUMBER : MOCHI_NODE_TEXT;
}

// A tag outside the core schema is kept, as YAML would write it.
static void yaml_keep_tag(yaml_builder *builder, mochi_node *node, const yaml_char_t *written) {
    mochi_slice tag = mochi_slice_of_text(written ? (const char *)written : "!");
    bool is_standard = mochi_slice_take(&tag, MOCHI_YAML_TAG_PREFIX);
    if (mochi_slice_is_among(tag, is_standard ? "str|int|float|bool|null|seq|map|merge" : "!")) return;
    mochi_buffer *name = &builder->reader->scratch;
    name->size = 0;
    mochi_buffer_add_format(name, is_standard ? "!!%s" : *tag.bytes == '!' ? "%s" : "!<%s>", tag.bytes);
    node->tag = &yaml_new_item(builder, MOCHI_NODE_TEXT, mochi_slice_of_buffer(name))->node;
}

// A core tag sets the kind, whatever the quotes say. Those of YAML 1.1 wrote bools and ints in more ways.
static bool yaml_apply_tag(mochi_reader *reader, mochi_node *node, mochi_slice tag) {
    if (mochi_slice_is(tag, "!") || mochi_slice_is(tag, YAML_STR_TAG)) {
        node->kind = MOCHI_NODE_TEXT;
        node->is_plain = false;
    }
    if (!mochi_slice_take(&tag, MOCHI_YAML_TAG_PREFIX) || !mochi_slice_is_among(tag, "int|float|bool|null"))
        return true;
    bool is_bool = mochi_slice_is(tag, "bool");
    if (is_bool && mochi_slice_is_among(node->text, "yes|on|no|off"))
        node->text = mochi_slice_of_text(mochi_slice_is_among(node->text, "yes|on") ? "true" : "false");
    node->kind = yaml_plain_kind(node->text);
    node->is_float = mochi_slice_is(tag, "float");
    bool fits = node->kind == (is_bool                       ? MOCHI_NODE_BOOL
                               : mochi_slice_is(tag, "null") ? MOCHI_NODE_NULL
                                                             : MOCHI_NODE_NUMBER);
    if (fits && !(mochi_slice_is(tag, "int") && mochi_slice_has(node->text, '.'))) return true;
    mochi_reader_fail_on(reader, node->text, "does not fit its tag, !!");
    mochi_buffer_add(&reader->problem, tag.bytes, tag.size);
    return false;
}

static yaml_item *yaml_build_scalar(yaml_builder *builder) {
    const yaml_event_t *event = &builder->event;
    mochi_slice text = {(const char *)event->data.scalar.value, event->data.scalar.length};
    const yaml_char_t *tag = event->data.scalar.tag;
    bool is_plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    yaml_item *item = yaml_new_item(builder, is_plain ? yaml_plain_kind(text) : MOCHI_NODE_TEXT, text);
    item->node.is_plain = is_plain;
    yaml_keep_tag(builder, &item->node, tag);
    return !tag || yaml_apply_tag(builder->reader, &item->node, mochi_slice_of_text((const char *)tag)) ? item : NULL;
}

static yaml_item *yaml_build_alias(yaml_builder *builder) {
    mochi_slice name = mochi_slice_of_text((const char *)builder->event.data.alias.anchor);
    uint64_t number = *mochi_name_entry(&builder->anchors, name);
    if (number) return yaml_copy_item(builder, ((yaml_item **)builder->anchored.bytes)[number - 1]);
    mochi_reader_fail_on(builder->reader, name, "is not the anchor of a value that ends before this alias");
    return NULL;
}

static bool yaml_is_merge(const mochi_node *key) { return key->is_plain && mochi_slice_is(key->text, "<<"); }

// Adds the entries of `from` whose keys are new at `*end`.
static bool yaml_merge_map(yaml_builder *builder, const mochi_node *from, mochi_map **keys, mochi_node ***end) {
    builder->reader->position = from->position;
    if (from->kind != MOCHI_NODE_MAP) return mochi_reader_fail(builder->reader, "`<<` takes a map or a list of maps");
    for (const mochi_node *key = from->first; key; key = key->next->next) {
        if ((*mochi_name_entry(keys, key->text))++) continue;
        yaml_item *name = yaml_copy_item(builder, (const yaml_item *)key);
        yaml_item *value = name ? yaml_copy_item(builder, (const yaml_item *)key->next) : NULL;
        if (!value) return false;
        **end = &name->node;
        name->node.next = &value->node;
        *end = &value->node.next;
    }
    return true;
}

// Checks the keys of a map, and replaces `<<: *other` by the entries that the map does not have itself.
static bool yaml_finish_map(yaml_builder *builder, mochi_node *map) {
    const mochi_node *merged = NULL;
    mochi_node **end = &map->first;
    while (*end) {
        mochi_node *key = *end;
        builder->reader->position = key->position;
        if (key->kind >= MOCHI_NODE_LIST) return mochi_reader_fail(builder->reader, "a key cannot be a list or a map");
        if (key->tag) return mochi_reader_fail_on(builder->reader, key->tag->text, "is a tag, which a key cannot have");
        if (!yaml_is_merge(key)) {
            end = &key->next->next;
            continue;
        }
        if (merged) return mochi_reader_fail_on(builder->reader, key->text, "is a key twice; give it a list of maps");
        merged = key->next;
        *end = merged->next;
    }
    if (!merged) return true;
    mochi_map *keys = &mochi_empty_map;
    for (const mochi_node *key = map->first; key; key = key->next->next) *mochi_name_entry(&keys, key->text) = 1;
    bool is_list = merged->kind == MOCHI_NODE_LIST, ok = is_list || yaml_merge_map(builder, merged, &keys, &end);
    for (const mochi_node *from = is_list ? merged->first : NULL; ok && from; from = from->next)
        ok = yaml_merge_map(builder, from, &keys, &end);
    MOCHI_MAP_RELEASE(keys, &mochi_map__str_any__type);
    return ok;
}

static yaml_item *yaml_build(yaml_builder *builder, int depth);

static yaml_item *yaml_build_collection(yaml_builder *builder, mochi_node_kind kind, int depth) {
    yaml_item *item = yaml_new_item(builder, kind, (mochi_slice){"", 0});
    item->height = 1;
    const yaml_event_t *event = &builder->event;
    yaml_keep_tag(builder, &item->node,
                  kind == MOCHI_NODE_MAP ? event->data.mapping_start.tag : event->data.sequence_start.tag);
    if (depth == MOCHI_LIMIT_DATA_DEPTH) return item; // which is too high, as the caller finds
    for (mochi_node **link = &item->node.first;; link = &(*link)->next) {
        if (!yaml_next_event(builder)) return NULL;
        if (builder->event.type == YAML_SEQUENCE_END_EVENT) return item;
        if (builder->event.type == YAML_MAPPING_END_EVENT) return yaml_finish_map(builder, &item->node) ? item : NULL;
        yaml_item *child = yaml_build(builder, depth + 1);
        if (!child) return NULL;
        *link = &child->node;
        item->weight += child->weight;
        if (child->height >= item->height) item->height = child->height + 1;
    }
}

// The value that starts at the current event, inside `depth` lists and maps; null on failure.
static yaml_item *yaml_build(yaml_builder *builder, int depth) {
    const yaml_event_t *event = &builder->event;
    const yaml_char_t *anchor = event->type == YAML_SCALAR_EVENT           ? event->data.scalar.anchor
                                : event->type == YAML_SEQUENCE_START_EVENT ? event->data.sequence_start.anchor
                                : event->type == YAML_MAPPING_START_EVENT  ? event->data.mapping_start.anchor
                                                                           : NULL;
    mochi_str name = anchor ? mochi_str_from_text((const char *)anchor) : 0;
    mochi_node_kind kind = event->type == YAML_MAPPING_START_EVENT ? MOCHI_NODE_MAP : MOCHI_NODE_LIST;
    yaml_item *item = event->type == YAML_SCALAR_EVENT  ? yaml_build_scalar(builder)
                      : event->type == YAML_ALIAS_EVENT ? yaml_build_alias(builder)
                                                        : yaml_build_collection(builder, kind, depth);
    if (item && name) {
        mochi_buffer_add(&builder->anchored, &item, sizeof item);
        *mochi_name_entry(&builder->anchors, mochi_slice_of_str(&name)) = builder->anchored.size / sizeof item;
    }
    mochi_str_release(name);
    if (!item || depth + item->height <= MOCHI_LIMIT_DATA_DEPTH) return item;
    mochi_reader_fail_on_depth(builder->reader);
    return NULL;
}

// Empty documents, such as the one after a last `---`, are left out.
static bool yaml_build_documents(yaml_builder *builder, mochi_node **link) {
    while (yaml_next_event(builder)) {
        if (builder->event.type == YAML_STREAM_END_EVENT) return true;
        if (builder->event.type != YAML_DOCUMENT_START_EVENT) continue;
        yaml_item *document = yaml_next_event(builder) ? yaml_build(builder, 0) : NULL;
        if (!document) return false;
        if (document->node.kind == MOCHI_NODE_NULL && !document->node.text.size && !document->node.tag) continue;
        *link = &document->node;
        link = &document->node.next;
    }
    return false;
}

// The nodes live until the end, so a row's source is its node's address.
static bool yaml_decode_row(void *context, mochi_slice source, mochi_position position, void *row) {
    mochi_reader *reader = context;
    const mochi_node *node;
    memcpy(&node, source.bytes, sizeof node);
    reader->position = position;
    return mochi_decode(reader, reader->row_type, node, row);
}

static bool yaml_decode_rows(mochi_reader *reader, const mochi_node *documents) {
    bool is_alone = documents && !documents->next,
         is_list = is_alone && documents->kind == MOCHI_NODE_LIST && !documents->tag;
    reader->is_document = is_alone && !is_list;
    for (const mochi_node *node = is_list ? documents->first : documents; node; node = node->next) {
        mochi_slice source = {(const char *)&node, sizeof node};
        if (!yaml_decode_row(reader, source, node->position, mochi_row_begin(reader))) return false;
        mochi_row_end(reader, source, node->position);
    }
    return mochi_rows_settle(reader, reader, yaml_decode_row);
}

static bool yaml_read_file(mochi_reader *reader) {
    while (!reader->source.has_ended)
        if (!mochi_source_read_more(reader)) return false;
    mochi_slice text = reader->source.unread;
    yaml_builder builder = {reader, .anchors = &mochi_empty_map,
                            .aliases_allow =
                                MOCHI_LIMIT_YAML_ALIASED + MOCHI_LIMIT_YAML_ALIASED_PER_BYTE * (mochi_int)text.size};
    if (!yaml_parser_initialize(&builder.parser)) mochi_out_of_memory();
    yaml_parser_set_encoding(&builder.parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)text.bytes, text.size);
    mochi_node *documents = NULL;
    bool ok = yaml_build_documents(&builder, &documents) && yaml_decode_rows(reader, documents);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    MOCHI_MAP_RELEASE(builder.anchors, &mochi_map__str_any__type);
    mochi_buffer_free(&builder.anchored);
    for (yaml_item *item = builder.latest, *earlier; item; item = earlier) {
        earlier = item->earlier;
        mochi_free(item, item->size);
    }
    return ok;
}

static bool yaml_start(void *state) {
    (void)state;
    return true;
}

static mochi_step yaml_next(void *state) {
    return yaml_read_file(*(mochi_reader **)state) ? MOCHI_STEP_END : MOCHI_STEP_FAILED;
}
static void yaml_free_state(void *state) { (void)state; }

mochi_int mochi_yaml_reader(void) {
    static const mochi_format format = {sizeof(mochi_reader *), yaml_start, yaml_next, NULL, yaml_free_state};
    return (mochi_int)(uintptr_t)&format;
}

mochi_int mochi_optional_yaml_reader(void) { return mochi_yaml_reader(); }
