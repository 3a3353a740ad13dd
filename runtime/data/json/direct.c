#include "direct.h"

#include "../../collections/lists.h"
#include "../../core/values.h"
#include "../../numbers/number_text.h"
#include "../../text/strings.h"
#include "../../text/time_text.h"
#include "../encode.h"
#include "../short_number.h"

#include <math.h>

enum { DIRECT_DEPTH = 32, DIRECT_MOST_FIELDS = 64 };

typedef struct {
    const char *at, *end;
    bool is_irregular; // it has passed a line end or a byte beyond ASCII, so columns must be counted
    int depth;
} direct_text;

// The next byte after any white space, or 0 at the end.
static inline char direct_peek(direct_text *text) {
    if (text->end - text->at > 1) {
        text->at += *text->at == ' ';
        if ((unsigned char)*text->at > ' ') return *text->at;
    }
    for (; text->at < text->end; text->at++) {
        char c = *text->at;
        if ((unsigned char)c > ' ') return c;
        if (c == '\n' || c == '\r')
            text->is_irregular = true;
        else if (c != ' ' && c != '\t')
            break;
    }
    return 0;
}

static inline bool direct_take(direct_text *text, char token) {
    if (direct_peek(text) != token) return false;
    text->at++;
    return true;
}

static bool direct_take_word(direct_text *text, const char *word) {
    mochi_slice rest = mochi_slice_between(text->at, text->end);
    bool is_there = mochi_slice_take(&rest, word);
    text->at = rest.bytes;
    return is_there;
}

// One without escapes. It looks at eight bytes at a time for a quote, a backslash, or what is not printable ASCII.
static inline bool direct_take_string(direct_text *text, mochi_slice *content, bool *is_ascii) {
    const uint64_t ones = 0x0101010101010101;
    if (!direct_take(text, '"')) return false;
    *is_ascii = true;
    for (const char *at = text->at; at < text->end; at++) {
        for (uint64_t word; text->end - at > 8; at += 8) {
            memcpy(&word, at, 8);
            uint64_t odd =
                (((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones) | (word - ones * ' ') | word) & ones << 7;
            if (!odd) continue;
            at += __builtin_ctzll(odd) / 8;
            break;
        }
        if (*at == '"') {
            *content = mochi_slice_between(text->at, at);
            text->at = at + 1;
            return true;
        }
        if (*at == '\\' || (unsigned char)*at < ' ') return false;
        if (*at & 0x80) *is_ascii = false, text->is_irregular = true;
    }
    return false;
}

static inline size_t direct_take_digits(direct_text *text, uint64_t *value) {
    return mochi_take_digits(&text->at, text->end, value);
}

// Into an int or a float, or with any other kind into nothing.
static inline bool direct_number(direct_text *text, mochi_kind kind, void *result) {

    bool is_negative = direct_take(text, '-');
    const char *first = text->at;
    uint64_t digits = 0, exponent = 0;
    size_t whole = direct_take_digits(text, &digits), decimals = 0;
    if (!whole || (whole > 1 && *first == '0') || text->at == text->end) return false;
    if (*text->at == '.' && (text->at++, !(decimals = direct_take_digits(text, &digits)))) return false;
    bool has_exponent = text->at < text->end && (*text->at | 32) == 'e';
    if (has_exponent) {
        text->at++;
        if (!direct_take_word(text, "-")) direct_take_word(text, "+");
        if (!direct_take_digits(text, &exponent)) return false;
    }
    if (kind == MOCHI_INT) {
        *(mochi_int *)result = (mochi_int)(is_negative ? -digits : digits);
        return !decimals && !has_exponent && whole <= 18;
    }
    if (kind != MOCHI_FLOAT) return true;
    double *number = result;
    if (!has_exponent && whole + decimals <= MOCHI_SHORT_DIGITS)
        *number = mochi_short_float(digits, decimals);
    else if (!mochi_scan_float(first, text->at - first, number) || !isfinite(*number))
        return false;
    if (is_negative) *number = -*number;
    return true;
}

static bool direct_skip(direct_text *text) {
    mochi_slice content;
    bool is_ascii;
    char c = direct_peek(text);
    if (c == '"') return direct_take_string(text, &content, &is_ascii);
    if (c != '[' && c != '{')
        return mochi_byte_is_letter(c) ? direct_take_word(text, c == 't'   ? "true"
                                                                : c == 'f' ? "false"
                                                                           : "null")
                                       : direct_number(text, MOCHI_UNIT, NULL);
    char closer = c == '[' ? ']' : '}';
    text->at++;
    if (direct_take(text, closer)) return true;
    if (++text->depth > DIRECT_DEPTH) return false;
    do {
        if (c == '{' && !(direct_take_string(text, &content, &is_ascii) && direct_take(text, ':'))) return false;
        if (!direct_skip(text)) return false;
    } while (direct_take(text, ','));
    text->depth--;
    return direct_take(text, closer);
}

static bool direct_value(direct_text *text, const mochi_type *type, void *result);

static bool direct_list(direct_text *text, const mochi_type *element, mochi_list **list) {
    *list = &mochi_empty_list;
    if (!direct_take(text, '[')) return false;
    if (direct_take(text, ']')) return true;
    do {
        if (!direct_value(text, element, mochi_list_push_hole(element, list))) return false;
    } while (direct_take(text, ','));
    return direct_take(text, ']');
}

// Keys mostly come in the order of the fields, so the likely one is compared as it stands.
static inline bool direct_take_name(direct_text *text, const char *name) {
    const char *at = text->at + 1, *end = text->end;
    for (; *name > 0 && at < end && *at == *name; name++) at++;
    if (*name || at >= end || *at != '"') return false;
    text->at = at + 1;
    return true;
}

// The index of the field, or the count of fields for another key, or more than that on failure.
static uint32_t direct_take_key(direct_text *text, const mochi_type *type, uint32_t likely) {
    if (direct_peek(text) == '"' && likely < type->count && direct_take_name(text, type->fields[likely].name))
        return likely;
    mochi_slice key;
    bool is_ascii;
    if (!direct_take_string(text, &key, &is_ascii)) return UINT32_MAX;
    uint32_t index = 0;
    while (index < type->count && !mochi_slice_is(key, type->fields[index].name)) index++;
    return index;
}

static bool direct_record(direct_text *text, const mochi_type *type, char *record) {
    if (type->count > DIRECT_MOST_FIELDS || !direct_take(text, '{')) return false;
    uint64_t filled = 0;
    uint32_t likely = 0, count = 0;
    bool has_other_keys = false;
    do {
        uint32_t index = direct_take_key(text, type, likely);
        if (index > type->count || !direct_take(text, ':')) return false;
        if (index == type->count) {
            has_other_keys = true;
            if (!direct_skip(text)) return false;
            continue;
        }
        const mochi_field *field = &type->fields[index];
        if (filled >> index & 1 || !direct_value(text, field->type, record + field->offset)) return false;
        filled |= (uint64_t)1 << index;
        likely = index + 1;
        count++;
    } while (direct_take(text, ','));
    for (uint32_t i = 0; count < type->count && i < type->count; i++) {
        if (filled >> i & 1) continue;
        if (has_other_keys || !mochi_may_be_absent(type->fields[i].type))
            return false; // another may be its name, respelt
        mochi_zero_value(type->fields[i].type, record + type->fields[i].offset);
    }
    return direct_take(text, '}');
}

static bool direct_value(direct_text *text, const mochi_type *type, void *result) {
    mochi_slice content;
    bool is_ascii;
    switch (type->kind) {
    case MOCHI_INT:
    case MOCHI_FLOAT: return direct_number(text, type->kind, result);
    case MOCHI_BOOL: return direct_take_word(text, (*(bool *)result = direct_peek(text) == 't') ? "true" : "false");
    case MOCHI_STRING:
        if (!direct_take_string(text, &content, &is_ascii)) return false;
        *(mochi_str *)result = is_ascii ? mochi_str_from_counted(content.bytes, content.size, content.size)
                                        : mochi_str_from_utf8(content.bytes, content.size);
        return true;
    case MOCHI_TIME:
        return direct_take_string(text, &content, &is_ascii) && mochi_scan_time(content.bytes, content.size, result);
    case MOCHI_OPTIONAL:
        if (direct_peek(text) != 'n') return direct_value(text, type->element, mochi_optional_make(type, result));
        mochi_zero_value(type, result);
        return direct_take_word(text, "null");
    case MOCHI_LIST:
    case MOCHI_RECORD:
    case MOCHI_ANONYMOUS_RECORD: {
        if (++text->depth > DIRECT_DEPTH) return false;
        bool ok =
            type->kind == MOCHI_LIST ? direct_list(text, type->element, result) : direct_record(text, type, result);
        text->depth--;
        return ok;
    }
    default: return false;
    }
}

bool mochi_json_decode_directly(mochi_json_cursor *cursor, const mochi_type *type, void *result) {
    if (!mochi_is_record_type(type) && type->kind != MOCHI_LIST) return false;
    direct_text text = {.at = cursor->rest.bytes, .end = mochi_slice_end(cursor->rest)};
    if (!direct_value(&text, type, result)) {
        mochi_release(type, result);
        memset(result, 0, type->size);
        return false;
    }
    size_t size = text.at - cursor->rest.bytes;
    if (text.is_irregular) {
        mochi_json_advance(cursor, size);
    } else {
        cursor->position.column += (mochi_int)size;
        cursor->rest = mochi_slice_between(text.at, text.end);
    }
    return true;
}
