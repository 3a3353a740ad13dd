// Values as `print` and `str` show them.
#include "format.h"
#include "../any/view.h"
#include "../collections/maps.h"
#include "../core/buffer.h"
#include "../core/values.h"
#include "../numbers/exact.h"
#include "../numbers/number_text.h"
#include "mochi/limits.h"
#include "strings.h"
#include "time_text.h"
#include "utf8.h"

#include <math.h>
#include <string.h>

// Controls, spaces other than U+0020, format characters, private use and noncharacters.
static bool format_is_invisible(uint32_t c) {
    static const uint32_t ranges[][2] = {
        {0x7F, 0xA0},       {0xAD, 0xAD},       {0x600, 0x605},     {0x61C, 0x61C},     {0x6DD, 0x6DD},
        {0x70F, 0x70F},     {0x890, 0x891},     {0x8E2, 0x8E2},     {0x1680, 0x1680},   {0x180E, 0x180E},
        {0x2000, 0x200F},   {0x2028, 0x202F},   {0x205F, 0x206F},   {0x3000, 0x3000},   {0xE000, 0xF8FF},
        {0xFDD0, 0xFDEF},   {0xFEFF, 0xFEFF},   {0xFFF0, 0xFFFB},   {0x110BD, 0x110BD}, {0x110CD, 0x110CD},
        {0x13430, 0x1343F}, {0x1BCA0, 0x1BCA3}, {0x1D173, 0x1D17A}, {0xE0000, 0xE00FF}, {0xE01F0, 0x10FFFF}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges && c >= ranges[i][0]; i++)
        if (c <= ranges[i][1]) return true;
    return c < ' ' || (c & 0xFFFE) == 0xFFFE;
}

void mochi_format_quoted(mochi_buffer *buffer, mochi_str s) {
    mochi_buffer_add_char(buffer, '"');
    const char *plain = mochi_str_bytes(&s), *end = plain + MOCHI_STR_SIZE(s);
    for (const char *next = plain; next < end;) {
        const char *start = next;
        uint32_t c = mochi_utf8_next(&next);
        if (c != '"' && c != '\\' && !format_is_invisible(c)) continue;
        mochi_buffer_add(buffer, plain, (size_t)(start - plain));
        plain = next;
        if (c == '"' || c == '\\' || (c >= '\a' && c <= '\r'))
            mochi_buffer_add_format(buffer, "\\%c", c > '\r' ? (char)c : "abtnvfr"[c - '\a']);
        else
            mochi_buffer_add_format(buffer, c < 0x80 ? "\\x%02x" : c < 0x10000 ? "\\u%04x" : "\\U%08x", (unsigned)c);
    }
    mochi_buffer_add(buffer, plain, (size_t)(end - plain));
    mochi_buffer_add_char(buffer, '"');
}

static void format_view(mochi_buffer *buffer, mochi_view view, mochi_style style);

static mochi_style format_inner(mochi_style style) { return style == MOCHI_STYLE_STR ? style : MOCHI_STYLE_NESTED; }

static void format_separator(mochi_buffer *buffer, mochi_int index, mochi_style style) {
    if (index) mochi_buffer_add_text(buffer, style == MOCHI_STYLE_STR ? " " : ", ");
}

static void format_list(mochi_buffer *buffer, mochi_view list, mochi_style style) {
    mochi_buffer_add_char(buffer, '[');
    for (mochi_int i = 0; i < MOCHI_READ(mochi_list *, list)->length; i++) {
        format_separator(buffer, i, style);
        format_view(buffer, mochi_view_item(list, i), style);
    }
    mochi_buffer_add_char(buffer, ']');
}

static void format_key(mochi_buffer *buffer, mochi_view key, mochi_style style) {
    if (style == MOCHI_STYLE_STR || mochi_is_kind(key, MOCHI_STRING)) {
        format_view(buffer, key, style);
    } else {
        mochi_buffer text = {0};
        format_view(&text, key, MOCHI_STYLE_STR);
        mochi_str s = mochi_buffer_into_str(&text);
        mochi_format_quoted(buffer, s);
        mochi_str_release(s);
    }
    mochi_buffer_add_text(buffer, style == MOCHI_STYLE_STR ? ":" : ": ");
}

static void format_table(mochi_buffer *buffer, mochi_view table, mochi_style style) {
    bool is_set = table.type->kind == MOCHI_SET;
    mochi_list *slots = mochi_map_order(table.type, MOCHI_READ(mochi_map *, table), false);
    mochi_buffer_add_text(buffer, style == MOCHI_STYLE_STR ? "map[" : "{");
    for (mochi_int i = 0; i < slots->length; i++) {
        mochi_int slot = MOCHI_ITEMS(mochi_int, slots)[i];
        format_separator(buffer, i, style);
        if (!is_set) format_key(buffer, mochi_view_key(table, slot), style);
        format_view(buffer, is_set ? mochi_view_key(table, slot) : mochi_view_value(table, slot), style);
    }
    mochi_buffer_add_char(buffer, style == MOCHI_STYLE_STR ? ']' : '}');
    mochi_list_release(slots, &mochi_i64__type);
}

// The field whose name comes next after that of `previous`, or first.
static const mochi_field *format_next_field(const mochi_type *type, const mochi_field *previous) {
    const mochi_field *next = NULL;
    for (const mochi_field *field = type->fields; field < type->fields + type->count; field++)
        if ((!previous || strcmp(field->name, previous->name) > 0) && (!next || strcmp(field->name, next->name) < 0))
            next = field;
    return next;
}

static void format_record(mochi_buffer *buffer, mochi_view record, mochi_style style) {
    bool is_str = style == MOCHI_STYLE_STR;
    mochi_buffer_add_text(buffer, is_str ? "map[" : "{");
    const mochi_field *field = NULL;
    for (uint32_t i = 0; i < record.type->count; i++) {
        field = record.type->kind == MOCHI_RECORD ? &record.type->fields[i] : format_next_field(record.type, field);
        format_separator(buffer, i, style);
        mochi_str name = mochi_str_from_text(field->name);
        format_key(buffer, (mochi_view){&mochi_str__type, &name}, style);
        mochi_str_release(name);
        format_view(buffer, mochi_view_field(field, record.at), style);
    }
    mochi_buffer_add_char(buffer, is_str ? ']' : '}');
}

static void format_variant(mochi_buffer *buffer, mochi_view view) {
    const mochi_variant *variant = &view.type->variants[mochi_variant_index(view.type, view.at)];
    const char *base = mochi_variant_fields(view.type, view.at);
    mochi_buffer_add_text(buffer, variant->name);
    for (uint32_t i = 0; i < variant->field_count; i++) {
        mochi_buffer_add_text(buffer, i ? ", " : "(");
        format_view(buffer, mochi_view_field(&variant->fields[i], base), MOCHI_STYLE_NESTED);
    }
    if (variant->field_count) mochi_buffer_add_char(buffer, ')');
}

static void format_nested_float(mochi_buffer *buffer, double value) {
    mochi_format_float_plain(buffer, value);
    if (isfinite(value) && value == trunc(value)) mochi_buffer_add_text(buffer, ".0");
}

// A bigrat always shows its denominator, as in Go.
static void format_exact(mochi_buffer *buffer, mochi_view view) {
    size_t start = buffer->size;
    view.type->exact->format(buffer, MOCHI_READ(uint64_t, view));
    if (view.type->kind == MOCHI_BIGRAT && !memchr(buffer->bytes + start, '/', buffer->size - start))
        mochi_buffer_add(buffer, "/1", 2);
}

static void format_text(mochi_buffer *buffer, mochi_str s, mochi_style style) {
    (style == MOCHI_STYLE_NESTED ? mochi_format_quoted : mochi_buffer_add_str)(buffer, s);
}

static void format_view(mochi_buffer *buffer, mochi_view view, mochi_style style) {
    switch (view.type ? view.type->kind : MOCHI_UNIT) {
    case MOCHI_BOOL: mochi_buffer_add_text(buffer, MOCHI_READ(bool, view) ? "true" : "false"); break;
    case MOCHI_INT: mochi_format_int(buffer, MOCHI_READ(mochi_int, view)); break;
    case MOCHI_FLOAT:
        (style == MOCHI_STYLE_NESTED ? format_nested_float : mochi_format_float)(buffer, MOCHI_READ(double, view));
        break;
    case MOCHI_BIGINT:
    case MOCHI_BIGRAT: format_exact(buffer, view); break;
    case MOCHI_STRING: format_text(buffer, MOCHI_READ(mochi_str, view), style); break;
    case MOCHI_TIME: mochi_format_time(buffer, MOCHI_READ(mochi_time, view)); break;
    case MOCHI_DURATION: mochi_format_duration(buffer, MOCHI_READ(mochi_dur, view)); break;
    case MOCHI_ERROR: format_text(buffer, MOCHI_READ(mochi_error *, view)->message, style); break;
    case MOCHI_LIST: format_list(buffer, view, format_inner(style)); break;
    case MOCHI_MAP:
    case MOCHI_OMAP: format_table(buffer, view, format_inner(style)); break;
    case MOCHI_SET: format_table(buffer, view, MOCHI_STYLE_NESTED); break;
    case MOCHI_RECORD: format_record(buffer, view, MOCHI_STYLE_NESTED); break;
    case MOCHI_ANONYMOUS_RECORD: format_record(buffer, view, format_inner(style)); break;
    case MOCHI_SUM: format_variant(buffer, view); break;
    case MOCHI_FUNCTION: mochi_buffer_add_text(buffer, "<function>"); break;
    default: mochi_buffer_add_text(buffer, style == MOCHI_STYLE_STR ? "<nil>" : "nil");
    }
}

void mochi_format_value(mochi_buffer *buffer, const mochi_type *type, const void *value, mochi_style style) {
    format_view(buffer, mochi_view_of(type, value), style);
}

void mochi_format_brief(mochi_buffer *buffer, mochi_view view) {
    size_t end = buffer->size + MOCHI_LIMIT_SHOWN_VALUE_SIZE;
    bool is_huge = mochi_is_kind(view, MOCHI_FLOAT) && fabs(MOCHI_READ(double, view)) >= 1e15;
    format_view(buffer, view, is_huge ? MOCHI_STYLE_PRINT : MOCHI_STYLE_NESTED);
    if (buffer->size <= end) return;
    while (mochi_utf8_continues(buffer->bytes[end])) end--;
    buffer->size = end;
    mochi_buffer_add_text(buffer, "...");
}

void mochi_format_described(mochi_buffer *buffer, mochi_view view) {
    mochi_buffer_add_text(buffer, mochi_view_type_name(view));
    if (!view.type || view.type->kind == MOCHI_FUNCTION) return;
    mochi_buffer_add_char(buffer, ' ');
    mochi_format_brief(buffer, view);
}

mochi_str mochi_str_of(const mochi_type *type, const void *value) {
    mochi_view view = mochi_view_of(type, value);
    if (mochi_is_kind(view, MOCHI_STRING)) return mochi_any_of_view(view).bits;
    mochi_buffer text = {0};
    format_view(&text, view, MOCHI_STYLE_STR);
    return mochi_buffer_into_str(&text);
}

mochi_str mochi_str_of_nested(const mochi_type *type, const void *value) {
    mochi_buffer text = {0};
    mochi_format_value(&text, type, value, MOCHI_STYLE_NESTED);
    return mochi_buffer_into_str(&text);
}
