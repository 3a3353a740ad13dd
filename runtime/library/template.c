// Fills in the fields of `format`: pads text, and leaves the digits to template_numbers.c.
#include "../any/view.h"
#include "../core/errors.h"
#include "../text/format.h"
#include "../text/strings.h"
#include "../text/utf8.h"
#include "mochi/limits.h"
#include "template_numbers.h"

#include <string.h>

static void template_pad(mochi_buffer *out, uint32_t fill, mochi_int count) {
    if (fill < 0x80 && count > 0) {
        memset(mochi_buffer_room(out, (size_t)count), (int)fill, (size_t)count);
        out->size += (size_t)count;
        return;
    }
    for (; count > 0; count--) mochi_buffer_add_code_point(out, fill);
}

// With `=`, the padding goes after the first `prefix` bytes.
static void template_align(mochi_buffer *out, const mochi_buffer *text, size_t prefix, mochi_template_style style,
                           mochi_int width) {
    mochi_int missing = width - (mochi_int)mochi_utf8_length(text->bytes, text->size);
    mochi_int before = style.is.align == '<' ? 0 : style.is.align == '^' ? missing / 2 : missing;
    if (style.is.align != '=') prefix = 0;
    mochi_buffer_add(out, text->bytes, prefix);
    template_pad(out, style.is.fill, before);
    if (text->size) mochi_buffer_add(out, text->bytes + prefix, text->size - prefix);
    template_pad(out, style.is.fill, missing - before);
}

static void template_add_text(mochi_buffer *text, mochi_view value, mochi_int precision) {
    if (value.type)
        mochi_format_value(text, value.type, value.at, MOCHI_STYLE_PRINT);
    else
        mochi_buffer_add_text(text, "nil");
    for (size_t at = 0; precision >= 0 && at < text->size; at++)
        if (!mochi_utf8_continues(text->bytes[at]) && !precision--) text->size = at;
}

static bool template_refuse(mochi_view value, const char *problem, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "the format does not suit ");
    mochi_format_described(&message, value);
    mochi_buffer_add_format(&message, ": %s", problem);
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &message);
    return false;
}

// `none` takes any format, so that a column of optional numbers lines up.
static bool template_add_field(mochi_buffer *out, mochi_view value, mochi_template_specification how, mochi_site site) {
    mochi_template_style style = how.style;
    const char *problem = value.type ? mochi_template_misfit(style, how.precision >= 0, value.type->kind) : NULL;
    if (how.width > MOCHI_LIMIT_FORMAT_WIDTH || how.precision > MOCHI_LIMIT_FORMAT_WIDTH)
        problem = "a width or a precision is at most a million";
    if (problem) return template_refuse(value, problem, site);
    bool is_number = mochi_is_number(value) && (style.is.type || value.type->kind != MOCHI_BIGRAT);
    if (!value.type) style.is.pads_with_zeros = false;
    if (!style.is.fill) style.is.fill = style.is.pads_with_zeros ? '0' : ' ';
    if (!style.is.align)
        style.is.align = is_number && style.is.pads_with_zeros                  ? '='
                         : is_number || (style.is.type && style.is.type != 's') ? '>'
                                                                                : '<';

    mochi_buffer text = {0}, *unpadded = how.width > 0 || out->size ? &text : out;
    size_t prefix = 0;
    how.style = style;
    if (is_number)
        prefix = mochi_template_add_number(unpadded, value, how, site);
    else
        template_add_text(unpadded, value, value.type ? how.precision : -1);
    if (unpadded == &text) template_align(out, &text, prefix, style, how.width);
    mochi_buffer_free(&text);
    return !mochi_pending;
}

mochi_str mochi_template_field(const mochi_type *type, const void *value, mochi_int style, mochi_int width,
                               mochi_int precision, mochi_site site) {
    mochi_buffer out = {0};
    mochi_template_specification how = {.style.word = style, .width = width, .precision = precision};
    if (!template_add_field(&out, mochi_view_of(type, value), how, site)) out.size = 0;
    return mochi_buffer_into_str(&out);
}

// A template that is not literal has no variables to name, so its fields take the values in turn or by number.
typedef struct {
    const mochi_list *values;
    mochi_int next;
    const char *problem;
} Filling;

static mochi_view template_value(Filling *filling, mochi_template_text name) {
    mochi_int index = name.start == name.end ? filling->next++ : 0;
    for (const char *digit = name.start; digit < name.end; digit++) {
        if (*digit < '0' || *digit > '9') filling->problem = "only a literal template can name a variable";
        if (index < filling->values->length) index = index * 10 + (*digit - '0');
    }
    if (!filling->problem && index >= filling->values->length)
        filling->problem = "it has more fields than there are values";
    return filling->problem ? (mochi_view){0} : mochi_any_view(&MOCHI_ITEMS(mochi_value, filling->values)[index]);
}

static mochi_int template_size(Filling *filling, mochi_template_text name, mochi_int written) {
    if (!name.start || filling->problem) return written;
    mochi_view value = template_value(filling, name);
    if (mochi_is_kind(value, MOCHI_INT)) return MOCHI_READ(mochi_int, value);
    if (!filling->problem) filling->problem = "a width or a precision must be an int";
    return -1;
}

static void template_fill_piece(Filling *filling, mochi_buffer *out, mochi_template_piece piece, mochi_site site) {
    mochi_buffer_add(out, piece.literal.start, (size_t)(piece.literal.end - piece.literal.start));
    mochi_template_specification how;
    if (!piece.has_field || (filling->problem = mochi_template_parse(piece.specification, &how))) return;
    mochi_view value = template_value(filling, piece.name);
    how.width = template_size(filling, how.width_field, how.width);
    how.precision = template_size(filling, how.precision_field, how.precision);
    if (!filling->problem) template_add_field(out, value, how, site);
}

mochi_str mochi_template_fill(mochi_str text, mochi_list *values, mochi_site site) {
    Filling filling = {.values = values};
    mochi_buffer out = {0};
    mochi_template_text rest = {mochi_str_bytes(&text), mochi_str_bytes(&text) + MOCHI_STR_SIZE(text)};
    while (rest.start < rest.end && !filling.problem && !mochi_pending) {
        mochi_template_piece piece;
        filling.problem = mochi_template_next(&rest, &piece);
        if (!filling.problem) template_fill_piece(&filling, &out, piece, site);
    }
    if (filling.problem) mochi_raise_format(site, MOCHI_ERR_PARSE, "bad template: %s", filling.problem);
    if (mochi_pending) out.size = 0;
    return mochi_buffer_into_str(&out);
}
