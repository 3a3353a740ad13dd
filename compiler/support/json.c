#include "support/json.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "support/compile_limits.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

typedef struct {
    const char *next, *end; // the text is also ended by NUL
} Reader;

static bool take(Reader *reader, const char *word) {
    reader->next += strspn(reader->next, " \t\r\n");
    if (strncmp(reader->next, word, strlen(word)) != 0) return false;
    reader->next += strlen(word);
    return true;
}

// Of `\uXXXX`; negative if that does not stand here.
static int32_t escaped_unit(const char *text) {
    if (text[0] != '\\' || text[1] != 'u') return -1;
    for (int i = 2; i < 6; i++)
        if (!isxdigit((unsigned char)text[i])) return -1;
    return (int32_t)strtol((char[]){text[2], text[3], text[4], text[5], 0}, NULL, 16);
}

static int32_t read_escape(Reader *reader) {
    static const char LETTERS[] = "\"\\/bfnrt", MEANINGS[] = "\"\\/\b\f\n\r\t";
    const char *letter = reader->next[1] ? strchr(LETTERS, reader->next[1]) : NULL;
    int32_t high = letter ? MEANINGS[letter - LETTERS] : escaped_unit(reader->next);
    if (high >= 0) reader->next += letter ? 2 : 6;
    if (high < 0xD800 || high > 0xDFFF) return high;
    int32_t low = escaped_unit(reader->next);
    if (high > 0xDBFF || low < 0xDC00 || low > 0xDFFF) return REPLACEMENT_CHARACTER;
    reader->next += 6;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

static int32_t read_character(Reader *reader) {
    int32_t c;
    utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)reader->next, reader->end - reader->next, &c);
    reader->next += size > 0 ? size : 1;
    return size > 0 ? c : REPLACEMENT_CHARACTER;
}

static size_t plain_run(const char *text) {
    size_t size = 0;
    while (text[size] >= ' ' && text[size] < 0x7F && text[size] != '"' && text[size] != '\\') size++;
    return size;
}

// After its opening quote.
static Json *read_string(Reader *reader) {
    Buffer text = {0};
    for (;;) {
        size_t size = plain_run(reader->next);
        buffer_add_bytes(&text, reader->next, size);
        reader->next += size;
        if (*reader->next == '"') break;
        int32_t c = (unsigned char)*reader->next < ' ' ? -1
                    : *reader->next == '\\'            ? read_escape(reader)
                                                       : read_character(reader);
        if (c < 0) return NULL;
        utf8proc_uint8_t bytes[4];
        buffer_add_bytes(&text, (const char *)bytes, (size_t)utf8proc_encode_char(c, bytes));
    }
    reader->next++;
    return NEW(Json, JSON_STRING, .text = buffer_text(&text), .size = text.size);
}

static bool skip_digits(Reader *reader) {
    size_t count = strspn(reader->next, "0123456789");
    reader->next += count;
    return count > 0;
}

static bool skip_one_of(Reader *reader, const char *characters) {
    bool is_there = *reader->next && strchr(characters, *reader->next);
    reader->next += is_there;
    return is_there;
}

static Json *read_number(Reader *reader) {
    const char *start = reader->next;
    skip_one_of(reader, "-");
    if (!skip_one_of(reader, "0") && !skip_digits(reader)) return NULL;
    if (skip_one_of(reader, ".") && !skip_digits(reader)) return NULL;
    if (skip_one_of(reader, "eE") && (skip_one_of(reader, "+-"), !skip_digits(reader))) return NULL;
    return NEW(Json, JSON_NUMBER, .text = arena_text(start, (size_t)(reader->next - start)));
}

static Json *read_value(Reader *reader, int depth);

static Json *read_items(Reader *reader, JsonKind kind, const char *closer, int depth) {
    Json *whole = NEW(Json, .kind = kind);
    if (take(reader, closer)) return whole;
    do {
        const Json *key = kind == JSON_OBJECT && take(reader, "\"") ? read_string(reader) : NULL;
        Json *item = kind == JSON_ARRAY || (key && take(reader, ":")) ? read_value(reader, depth + 1) : NULL;
        if (!item) return NULL;
        item->key = key ? key->text : NULL;
        VEC_PUSH(whole->items, item);
    } while (take(reader, ","));
    return take(reader, closer) ? whole : NULL;
}

static Json *read_value(Reader *reader, int depth) {
    if (depth > LIMIT_NESTING) return NULL;
    if (take(reader, "\"")) return read_string(reader);
    if (take(reader, "[")) return read_items(reader, JSON_ARRAY, "]", depth);
    if (take(reader, "{")) return read_items(reader, JSON_OBJECT, "}", depth);
    if (take(reader, "null")) return NEW(Json, JSON_NULL, .text = "null");
    if (take(reader, "true")) return NEW(Json, JSON_BOOL, .text = "true");
    if (take(reader, "false")) return NEW(Json, JSON_BOOL, .text = "false");
    return read_number(reader);
}

const Json *json_parse(const char *bytes, size_t size) {
    const char *text = arena_text(bytes, size);
    Reader reader = {text, text + size};
    const Json *value = read_value(&reader, 0);
    return take(&reader, "") && reader.next == reader.end ? value : NULL;
}

static const Json *member(const Json *object, const char *key, size_t size) {
    FOR_EACH (item, object->items)
        if (item->key && strncmp(item->key, key, size) == 0 && !item->key[size]) return item;
    return NULL;
}

const Json *json_at(const Json *value, const char *path) {
    for (size_t size; value && (size = strcspn(path, ".")); path += size + (path[size] != 0))
        value = member(value, path, size);
    return value && value->kind != JSON_NULL ? value : NULL;
}

static const Json *of_kind(const Json *value, const char *path, JsonKind kind) {
    value = json_at(value, path);
    return value && value->kind == kind ? value : NULL;
}

const char *json_string(const Json *value, const char *path) {
    value = of_kind(value, path, JSON_STRING);
    return value ? value->text : NULL;
}

int json_int(const Json *value, const char *path, int fallback) {
    value = of_kind(value, path, JSON_NUMBER);
    double number = value ? strtod(value->text, NULL) : fallback;
    return number > INT_MAX ? INT_MAX : number < INT_MIN ? INT_MIN : (int)number;
}

bool json_is_true(const Json *value, const char *path) {
    value = of_kind(value, path, JSON_BOOL);
    return value && *value->text == 't';
}

JsonItems json_items(const Json *value, const char *path) {
    value = of_kind(value, path, JSON_ARRAY);
    return value ? value->items : (JsonItems){0};
}

static void add_quoted(Buffer *out, const char *text, size_t size) {
    buffer_add_char(out, '"');
    for (Reader reader = {text, text + size}; reader.next < reader.end;) {
        const char *start = reader.next;
        int32_t c = read_character(&reader);
        if (c == '"' || c == '\\') buffer_add_char(out, '\\');
        if (c < ' ' || c == REPLACEMENT_CHARACTER)
            buffer_format(out, "\\u%04x", c);
        else
            buffer_add_bytes(out, start, (size_t)(reader.next - start));
    }
    buffer_add_char(out, '"');
}

void json_add_string(Buffer *out, const char *text) { add_quoted(out, text, strlen(text)); }

const char *json_text(const Json *value) {
    if (!value) return "null";
    if (value->kind == JSON_STRING) {
        Buffer quoted = {0};
        add_quoted(&quoted, value->text, value->size);
        return buffer_text(&quoted);
    }
    JsonTexts parts = {0};
    FOR_EACH (item, value->items)
        VEC_PUSH(parts, item->key ? json_format("%s:%j", item->key, json_text(item)) : json_text(item));
    return value->text ? value->text : value->kind == JSON_ARRAY ? json_array(parts) : json_object(parts);
}

const char *json_format(const char *template, ...) {
    Buffer out = {0};
    va_list arguments;
    va_start(arguments, template);
    for (; *template; template ++) {
        if (*template != '%') {
            buffer_add_char(&out, *template == '\'' ? '"' : *template);
        } else if (*++template == 'd') {
            buffer_format(&out, "%d", va_arg(arguments, int));
        } else if (*template == 'b') {
            buffer_add(&out, va_arg(arguments, int) ? "true" : "false");
        } else {
            const char *text = va_arg(arguments, const char *);
            (text && *template == 's' ? json_add_string : buffer_add)(&out, text ? text : "null");
        }
    }
    va_end(arguments);
    return buffer_text(&out);
}

static const char *enclosed(JsonTexts parts, const char *brackets) {
    Buffer out = {0};
    buffer_add_char(&out, brackets[0]);
    FOR_EACH (part, parts) {
        if (part_index) buffer_add_char(&out, ',');
        buffer_add(&out, part);
    }
    buffer_add_char(&out, brackets[1]);
    return buffer_text(&out);
}

const char *json_array(JsonTexts items) { return enclosed(items, "[]"); }
const char *json_object(JsonTexts members) { return enclosed(members, "{}"); }
