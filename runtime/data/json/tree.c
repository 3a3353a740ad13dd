// cJSON checks the structure and decodes the escapes. It keeps neither positions nor the text of numbers, so a pass
// over the tokens comes first. That pass makes a node for each, finds where the value ends, and hands cJSON a copy of
// equal length in which every number is 0 and every comment blank.
#include "tree.h"
#include "../../core/buffer.h"
#include "direct.h"
#include "mochi/limits.h"

#include <cjson/cJSON.h>

_Static_assert(CJSON_NESTING_LIMIT >= MOCHI_LIMIT_DATA_DEPTH, "cJSON would call deep data a syntax error");

void mochi_json_advance(mochi_json_cursor *cursor, size_t size) {
    const char *at = cursor->rest.bytes, *end = mochi_slice_end(cursor->rest);
    mochi_position position = cursor->position;
    for (const char *stop = at + size; at < stop; at++) {
        if (*at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n')))
            position = (mochi_position){position.line + 1, 1};
        else
            position.column += (*at & 0xC0) != 0x80;
    }
    cursor->rest = mochi_slice_between(at, end);
    cursor->position = position;
}

// The size of the comment that starts the text: 0 for none, and SIZE_MAX for one that does not end in it.
static size_t json_comment_size(mochi_slice text, bool is_whole) {
    if (text.size == 1) return is_whole ? 0 : SIZE_MAX;
    bool is_block = text.bytes[1] == '*';
    if (!is_block && text.bytes[1] != '/') return 0;
    for (size_t i = 2; i < text.size; i++) {
        if (!is_block && (text.bytes[i] == '\n' || text.bytes[i] == '\r')) return i;
        if (is_block && i > 2 && text.bytes[i - 1] == '*' && text.bytes[i] == '/') return i + 1;
    }
    return !is_whole ? SIZE_MAX : is_block ? 0 : text.size;
}

bool mochi_json_skip(mochi_json_cursor *cursor) {
    while (cursor->rest.size) {
        char c = *cursor->rest.bytes;
        size_t size = c == ' ' || c == '\n' || c == '\t' || c == '\r';
        if (c == '/' && cursor->is_lenient) size = json_comment_size(cursor->rest, cursor->is_whole);
        if (!size) return true;
        if (size >= cursor->rest.size && !cursor->is_whole) return false;
        mochi_json_advance(cursor, size);
    }
    return cursor->is_whole;
}

static bool json_is_number(mochi_slice text) {
    mochi_slice_take(&text, "-");
    mochi_slice whole = mochi_slice_take_digits(&text);
    if (!whole.size || (whole.size > 1 && whole.bytes[0] == '0')) return false;
    if (mochi_slice_take(&text, ".") && !mochi_slice_take_digits(&text).size) return false;
    if (!mochi_slice_take(&text, "e") && !mochi_slice_take(&text, "E")) return !text.size;
    if (!mochi_slice_take(&text, "-")) mochi_slice_take(&text, "+");
    return mochi_slice_take_digits(&text).size && !text.size;
}

static mochi_json_status json_fail(mochi_reader *reader, mochi_json_cursor cursor, size_t offset,
                                   const char *complaint) {
    mochi_json_advance(&cursor, offset);
    reader->position = cursor.position;
    mochi_buffer *message = mochi_reader_problem(reader);
    mochi_buffer_add_format(message, "not valid JSON: %s", cursor.rest.size ? complaint : "the text ends too early");
    size_t size = 0;
    while (size < cursor.rest.size && cursor.rest.bytes[size] != '\n' && cursor.rest.bytes[size] != '\r') size++;
    if (size) mochi_buffer_add_text(message, " at ");
    if (size) mochi_slice_quote(message, (mochi_slice){cursor.rest.bytes, size});
    return MOCHI_JSON_FAILED;
}

static mochi_json_status json_scan_string(mochi_reader *reader, const mochi_json_cursor *cursor, mochi_node *node) {
    mochi_slice text = cursor->rest;
    size_t hex_digits = 0;
    for (size_t i = 1; i < text.size; i++) {
        char c = text.bytes[i];
        if (hex_digits && !mochi_byte_is_digit(c) && ((c | 32) < 'a' || (c | 32) > 'f'))
            return json_fail(reader, *cursor, i, "\\u needs four hexadecimal digits");
        if (hex_digits) hex_digits--;
        if (c == '"') {
            node->kind = MOCHI_NODE_TEXT;
            node->text = (mochi_slice){text.bytes, i + 1};
            return MOCHI_JSON_DONE;
        }
        if (c == '\n' || c == '\r') return json_fail(reader, *cursor, 0, "a string is not closed on its line");
        if ((unsigned char)c < ' ') return json_fail(reader, *cursor, i, "a control character needs an escape");
        if (c != '\\' || ++i == text.size) continue;
        if (!text.bytes[i] || !strchr("\"\\/bfnrtu", text.bytes[i]))
            return json_fail(reader, *cursor, i - 1, "unknown escape");
        if (text.bytes[i] == 'u') hex_digits = 4;
    }
    return cursor->is_whole ? json_fail(reader, *cursor, 0, "a string is not closed") : MOCHI_JSON_NEEDS_MORE;
}

static mochi_json_status json_scan_word(mochi_reader *reader, const mochi_json_cursor *cursor, mochi_node *node) {
    mochi_slice word = {cursor->rest.bytes, 0};
    for (; word.size < cursor->rest.size; word.size++) {
        char c = word.bytes[word.size];
        if (!mochi_byte_is_digit(c) && !mochi_byte_is_letter(c) && c != '.' && c != '-' && c != '+') break;
    }
    if (word.size == cursor->rest.size && !cursor->is_whole) return MOCHI_JSON_NEEDS_MORE;
    node->text = word;
    if (json_is_number(word) || (cursor->is_lenient && mochi_slice_is_among(word, "nan|infinity|-infinity")))
        node->kind = MOCHI_NODE_NUMBER;
    else if (mochi_slice_is(word, "true") || mochi_slice_is(word, "false"))
        node->kind = MOCHI_NODE_BOOL;
    else if (!mochi_slice_is(word, "null"))
        return json_fail(reader, *cursor, 0, "expected a value");
    return MOCHI_JSON_DONE;
}

static void json_add_blanks(mochi_buffer *copy, size_t size) {
    if (size) memset(mochi_buffer_room(copy, size), ' ', size);
    copy->size += size;
}

static bool json_is_surrogate(const char *at, const char *end, const char *second_digits) {
    return end - at >= 6 && at[0] == '\\' && at[1] == 'u' && (at[2] | 32) == 'd' && strchr(second_digits, at[3] | 32);
}

// JSON allows half of a pair, which no string can hold. It becomes U+FFFD.
static void json_replace_lone_surrogates(char *at, const char *end) {
    while (at < end && (at = memchr(at, '\\', end - at))) {
        bool is_high = json_is_surrogate(at, end, "89ab");
        if (is_high && json_is_surrogate(at + 6, end, "cdef"))
            at += 6;
        else if (is_high || json_is_surrogate(at, end, "cdef"))
            memcpy(at + 2, (char[]){'f', 'f', 'f', 'd'}, 4);
        at += 2;
    }
}

// Adds the token at the cursor to the tree. `comma` is where in the copy the token before it was a comma, or 0.
static mochi_json_status json_scan_token(mochi_reader *reader, mochi_json_cursor *cursor, mochi_json_tree *tree,
                                         int *depth, size_t *comma) {
    mochi_buffer *copy = &tree->for_cjson;
    mochi_node node = {.text = {cursor->rest.bytes, 1}, .position = cursor->position};
    char c = *cursor->rest.bytes;
    if (c == ']' || c == '}') {
        --*depth;
        if (*comma && cursor->is_lenient) copy->bytes[*comma] = ' ';
    } else if (c == '[' || c == '{') {
        node.kind = c == '[' ? MOCHI_NODE_LIST : MOCHI_NODE_MAP;
        reader->position = node.position;
        if (++*depth > MOCHI_LIMIT_DATA_DEPTH && !mochi_reader_fail_on_depth(reader)) return MOCHI_JSON_FAILED;
    } else if (c != ',' && c != ':') {
        mochi_json_status status =
            c == '"' ? json_scan_string(reader, cursor, &node) : json_scan_word(reader, cursor, &node);
        if (status != MOCHI_JSON_DONE) return status;
    }
    if (c != ']' && c != '}' && c != ',' && c != ':') mochi_buffer_add(&tree->nodes, &node, sizeof node);
    *comma = c == ',' ? copy->size : 0;
    bool is_number = node.kind == MOCHI_NODE_NUMBER;
    mochi_buffer_add(copy, is_number ? "0" : node.text.bytes, is_number ? 1 : node.text.size);
    if (c == '"') json_replace_lone_surrogates(copy->bytes + copy->size - node.text.size, copy->bytes + copy->size);
    mochi_json_advance(cursor, node.text.size);
    return MOCHI_JSON_DONE;
}

// cJSON decodes \u0000 and goes on, so the whole text is there, though its size is not.
static mochi_slice json_string_text(mochi_slice literal, const char *decoded) {
    mochi_slice rest = {literal.bytes + 1, literal.size - 2};
    if (!mochi_slice_has(rest, '\\')) return rest;
    size_t size = strlen(decoded);
    while (rest.size) {
        if (mochi_slice_take(&rest, "\\u0000"))
            size += 1 + strlen(decoded + size + 1);
        else if (!mochi_slice_take(&rest, "\\\\"))
            rest = (mochi_slice){rest.bytes + 1, rest.size - 1};
    }
    return (mochi_slice){decoded, size};
}

// Gives the nodes from `node` on the shape of the item, and returns the one after them.
static mochi_node *json_link(mochi_node *node, const cJSON *item) {
    if (node->kind == MOCHI_NODE_TEXT) node->text = json_string_text(node->text, item->valuestring);
    mochi_node *next = node + 1, **link = &node->first;
    for (const cJSON *child = item->child; child; child = child->next) {
        if (node->kind == MOCHI_NODE_MAP) {
            next->text = json_string_text(next->text, child->string);
            *link = next;
            link = &next++->next;
        }
        *link = next;
        link = &next->next;
        next = json_link(next, child);
    }
    return next;
}

// Where a key should start, cJSON reports the byte after it.
static size_t json_error_offset(const char *copy, size_t offset) {
    size_t before = offset ? offset - 1 : 0;
    if (!before || copy[before] == ' ' || copy[before] == ',' || copy[before] == '{') return offset;
    while (before && copy[before - 1] == ' ') before--;
    return before && copy[before - 1] == ',' && copy[offset - 1] == '}' ? offset - 1 : offset;
}

mochi_json_status mochi_json_parse(mochi_reader *reader, mochi_json_cursor *cursor, int depth, mochi_json_tree *tree) {
    cJSON_Delete(tree->parsed);
    tree->parsed = NULL;
    tree->nodes.size = tree->for_cjson.size = 0;
    mochi_json_cursor at = *cursor;
    int outer_depth = depth;
    size_t comma = 0;
    do {
        if (!mochi_json_skip(&at)) return MOCHI_JSON_NEEDS_MORE;
        json_add_blanks(&tree->for_cjson, at.rest.bytes - cursor->rest.bytes - tree->for_cjson.size);
        if (!at.rest.size) break;
        mochi_json_status status = json_scan_token(reader, &at, tree, &depth, &comma);
        if (status != MOCHI_JSON_DONE) return status;
    } while (depth > outer_depth);

    const char *copy = mochi_buffer_text(&tree->for_cjson), *end = copy;
    tree->parsed = cJSON_ParseWithLengthOpts(copy, tree->for_cjson.size + 1, &end, true);
    if (!tree->parsed) return json_fail(reader, *cursor, json_error_offset(copy, end - copy), "unexpected text");
    json_link((mochi_node *)tree->nodes.bytes, tree->parsed);
    *cursor = at;
    return MOCHI_JSON_DONE;
}

void mochi_json_tree_free(mochi_json_tree *tree) {
    cJSON_Delete(tree->parsed);
    mochi_buffer_free(&tree->nodes);
    mochi_buffer_free(&tree->for_cjson);
}

bool mochi_json_read_whole(mochi_reader *reader, mochi_json_cursor cursor, const mochi_type *type, void *result) {
    mochi_json_tree tree = {0};
    cursor.is_whole = true;
    bool is_decoded = mochi_json_decode_directly(&cursor, type, result);
    bool ok =
        (is_decoded || mochi_json_parse(reader, &cursor, 0, &tree) == MOCHI_JSON_DONE) && mochi_json_skip(&cursor);
    if (ok && cursor.rest.size)
        ok = json_fail(reader, cursor, 0, "the value is followed by more text") == MOCHI_JSON_DONE;
    ok = ok && (is_decoded || mochi_decode(reader, type, (mochi_node *)tree.nodes.bytes, result));
    mochi_json_tree_free(&tree);
    return ok;
}
