// Reads the templates of `format`.
#include "../text/utf8.h"
#include "mochi/limits.h"
#include "mochi/mochi.h"

#include <string.h>

static const char *template_read_field(mochi_template_text *rest, mochi_template_piece *piece) {
    const char *at = rest->start, *colon = NULL;
    for (int depth = 1;; at++) {
        if (at == rest->end) return "a `{` is never closed; write `{{` for the character";
        if (*at == ':' && !colon) colon = at;
        depth += (*at == '{') - (*at == '}');
        if (!depth) break;
    }
    piece->has_field = true;
    piece->name = (mochi_template_text){rest->start, colon ? colon : at};
    piece->specification = (mochi_template_text){colon ? colon + 1 : at, at};
    rest->start = at + 1;
    return NULL;
}

const char *mochi_template_next(mochi_template_text *rest, mochi_template_piece *piece) {
    const char *at = rest->start;
    while (at < rest->end && *at != '{' && *at != '}') at++;
    bool is_doubled = at + 1 < rest->end && at[1] == *at;
    *piece = (mochi_template_piece){.literal = {rest->start, at + is_doubled}};
    rest->start = at + (at < rest->end) + is_doubled;
    if (at == rest->end || is_doubled) return NULL;
    return *at == '}' ? "a `}` closes nothing; write `}}` for the character" : template_read_field(rest, piece);
}

static char template_take(mochi_template_text *text, const char *choices) {
    bool is_there = text->start < text->end && *text->start && strchr(choices, *text->start);
    return is_there ? *text->start++ : '\0';
}

static mochi_int template_number(mochi_template_text *text, mochi_template_text *field) {
    const char *close = memchr(text->start, '}', (size_t)(text->end - text->start));
    if (close && template_take(text, "{")) {
        *field = (mochi_template_text){text->start, close};
        text->start = close + 1;
        return -1;
    }
    mochi_int number = -1;
    for (char digit; (digit = template_take(text, "0123456789"));)
        if (number <= MOCHI_LIMIT_FORMAT_WIDTH) number = (number < 0 ? 0 : number * 10) + (digit - '0');
    return number;
}

static void template_read_alignment(mochi_template_text *text, mochi_template_style *style) {
    mochi_template_text after_fill = *text;
    uint32_t fill = text->start < text->end ? mochi_utf8_next(&after_fill.start) : 0;
    style->is.align = template_take(&after_fill, "<>^=");
    if (style->is.align) {
        style->is.fill = fill;
        *text = after_fill;
    } else {
        style->is.align = template_take(text, "<>^=");
    }
}

const char *mochi_template_parse(mochi_template_text text, mochi_template_specification *result) {
    *result = (mochi_template_specification){.precision = -1};
    mochi_template_style *style = &result->style;
    template_read_alignment(&text, style);
    style->is.sign = template_take(&text, "+- ");
    style->is.drops_minus_zero = template_take(&text, "z") != 0;
    style->is.is_alternate = template_take(&text, "#") != 0;
    style->is.pads_with_zeros = template_take(&text, "0") != 0;
    result->width = template_number(&text, &result->width_field);
    style->is.grouping = template_take(&text, ",_");
    if (template_take(&text, ".")) {
        result->precision = template_number(&text, &result->precision_field);
        if (result->precision < 0 && !result->precision_field.start) return "a precision must follow the `.`";
    }
    style->is.type = template_take(&text, "bcdeEfFgGnosxX%");
    if (text.start < text.end) return "it is not of the form [[fill]align][sign][#][0][width][,][.precision][type]";
    bool is_too_large = result->width > MOCHI_LIMIT_FORMAT_WIDTH || result->precision > MOCHI_LIMIT_FORMAT_WIDTH;
    return is_too_large ? "a width or a precision is at most a million" : NULL;
}

static bool template_is_one_of(char type, const char *types) { return type && strchr(types, type); }

static const char *template_whole_misfit(mochi_template_style style, bool has_precision) {
    char type = style.is.type;
    if (has_precision) return "a whole number has no precision; end with `f` to show it with decimals";
    if (style.is.drops_minus_zero) return "`z` is for floats";
    if (style.is.grouping == ',' && template_is_one_of(type, "boxX")) return "only `_` groups the digits in this base";
    if (type == 'c' && (style.is.sign || style.is.is_alternate || style.is.grouping)) return "`c` takes only a width";
    return NULL;
}

const char *mochi_template_misfit(mochi_template_style style, bool has_precision, mochi_kind kind) {
    char type = style.is.type;
    if (kind < MOCHI_INT || kind > MOCHI_BIGRAT || (kind == MOCHI_BIGRAT && !type)) {
        bool is_for_numbers = (type && type != 's') || style.is.sign || style.is.is_alternate || style.is.grouping ||
                              style.is.align == '=' || style.is.drops_minus_zero;
        return is_for_numbers ? "it is for numbers" : NULL;
    }
    if (type == 's') return "`s` is for strings";
    if (type == 'n' && style.is.grouping) return "`n` takes no grouping";
    if (template_is_one_of(type, "eEfFgG%")) return NULL;
    if (kind == MOCHI_INT || kind == MOCHI_BIGINT) return template_whole_misfit(style, has_precision);
    return template_is_one_of(type, "bcdoxX") ? "it is for whole numbers" : NULL;
}
