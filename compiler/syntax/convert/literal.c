// Names, strings and numbers.
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "support/buffer.h"
#include "syntax/convert/convert.h"

enum { NOT_A_DIGIT = 99 };

static int digit_value(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    return isxdigit((unsigned char)c) ? tolower((unsigned char)c) - 'a' + 10 : NOT_A_DIGIT;
}

// Reads exactly `count` digits, leaving `escape` over those that were there. Returns -1 when some are missing.
static int64_t read_escape_digits(Span *escape, int count, int base) {
    int64_t value = 0;
    for (; count > 0; count--, escape->end++) {
        if (digit_value(*text_after(*escape)) >= base) return -1;
        value = value * base + digit_value(*text_after(*escape));
    }
    return value;
}

// `escape` covers the backslash, and is widened over the rest. Returns the code point, or -1 after reporting.
static int32_t read_escape(Span *escape) {
    static const char LETTERS[] = "abfnrtv\\\"'", MEANINGS[] = "\a\b\f\n\r\t\v\\\"'";
    char letter = *text_after(*escape);
    bool is_octal = digit_value(letter) < 8;
    int digits = is_octal ? 3 : letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
    if (!is_octal) do
            escape->end++;
        while ((*text_after(*escape) & 0xC0) == 0x80);
    if (strchr(LETTERS, letter)) return MEANINGS[strchr(LETTERS, letter) - LETTERS];
    if (!digits) {
        diag_help(diag(DIAG_BAD_ESCAPE, *escape, "`%s` is not an escape", span_text(*escape)),
                  "write `\\\\` for a backslash, or put the text in `\"\"\"`, where nothing is an escape");
        return -1;
    }
    int64_t value = read_escape_digits(escape, digits, is_octal ? 8 : 16);
    if (value < 0)
        diag(DIAG_BAD_ESCAPE, *escape, "this escape needs %d %s digits", digits, is_octal ? "octal" : "hexadecimal");
    else if (value > (is_octal ? 0xFF : 0x10FFFF) || !utf8proc_codepoint_valid((int32_t)value))
        diag(DIAG_BAD_ESCAPE, *escape, "`%s` is not a character", span_text(*escape));
    else
        return (int32_t)value;
    return -1;
}

static Name decode_string(Span span) {
    uint32_t quotes = span.end - span.start >= 6 && text_starts_with(text_at(span), "\"\"\"") ? 3 : 1;
    Span rest = {span.source, span.start + quotes, span.end - quotes};
    if (quotes == 3 || !memchr(text_at(rest), '\\', rest.end - rest.start))
        return name_of_bytes(text_at(rest), rest.end - rest.start);
    Buffer decoded = {0};
    while (rest.start < rest.end) {
        Span piece = {span.source, rest.start, rest.start + 1};
        if (*text_at(piece) == '\\') {
            int32_t c = read_escape(&piece);
            if (c < 0) break;
            utf8proc_uint8_t bytes[4];
            buffer_add_bytes(&decoded, (const char *)bytes, (size_t)utf8proc_encode_char(c, bytes));
        } else {
            buffer_add_char(&decoded, *text_at(piece));
        }
        rest.start = piece.end;
    }
    return name_of_bytes(decoded.bytes, decoded.size);
}

AstName convert_name(const Node *node) {
    if (!node) return (AstName){0};
    Span span = node->span;
    return (AstName){
        node->kind == NODE_STRING ? decode_string(span) : name_of_bytes(text_at(span), span.end - span.start), span};
}

AstNames convert_names(const Node *list) {
    AstNames names = {0};
    FOR_EACH_PART (name, list) VEC_PUSH(names, convert_name(name));
    return names;
}

static int base_of(const char *text) {
    if (text[0] != '0') return 10;
    int letter = tolower((unsigned char)text[1]);
    return letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
}

// Returns the number without its underscores, or null after reporting one that does not lie between digits.
static const char *plain_digits(Span span, int base) {
    const char *text = text_at(span);
    char *plain = arena_alloc(span.end - span.start + 1), *next = plain;
    for (uint32_t i = 0; i < span.end - span.start; i++) {
        if (text[i] != '_') {
            *next++ = text[i];
        } else if (digit_value(text[i - 1]) >= base || digit_value(text[i + 1]) >= base) {
            diag(DIAG_BAD_NUMBER, span, "a `_` in a number must stand between two digits");
            return NULL;
        }
    }
    return plain;
}

static void report_bad_digit(Span span, char c, int base) {
    const char *kind = base == 16 ? "hexadecimal" : base == 8 ? "octal" : base == 2 ? "binary" : "decimal";
    if (!c) {
        diag(DIAG_BAD_NUMBER, span, "expected %s digits after `%s`", kind, span_text(span));
        return;
    }
    Diag *report = diag(DIAG_BAD_NUMBER, span, "`%c` is not a digit in %s", c, kind);
    if (base == 10) diag_help(report, "a number takes no suffix, and a name cannot start with a digit");
}

static double read_float(Span span, const char *digits) {
    char *end;
    double value = strtod(digits, &end);
    if (*end)
        report_bad_digit(span, *end, 10);
    else if (isinf(value))
        diag(DIAG_BAD_NUMBER, span, "this number is too large for a `float`, which ends near 1.8e308");
    return value;
}

static uint64_t read_magnitude(Span span, const char *digits, int base, uint64_t largest) {
    uint64_t value = 0;
    do {
        int digit = digit_value(*digits);
        if (digit >= base) {
            report_bad_digit(span, *digits, base);
            return 0;
        }
        if (value > (largest - (uint64_t)digit) / (uint64_t)base) {
            diag_help(diag(DIAG_BAD_NUMBER, span, "this number is too large for an `int`, which ends at %lld",
                           (long long)INT64_MAX),
                      "for a `bigint`, write its digits as a string and add `as bigint`");
            return 0;
        }
        value = value * (uint64_t)base + (uint64_t)digit;
    } while (*++digits);
    return value;
}

AstExpr *convert_number(const Node *number, Span whole, bool is_negative) {
    int base = base_of(text_at(number->span));
    const char *digits = plain_digits(number->span, base);
    if (!digits) return NEW_EXPR(INT, whole);
    if (base == 10 && strpbrk(digits, ".eE")) {
        double value = read_float(number->span, digits);
        return NEW_EXPR(FLOAT, whole, .float_value = is_negative ? -value : value);
    }
    uint64_t magnitude =
        read_magnitude(number->span, digits + (base == 10 ? 0 : 2), base, (uint64_t)INT64_MAX + is_negative);
    return NEW_EXPR(INT, whole, .int_value = (int64_t)(is_negative ? 0 - magnitude : magnitude));
}
