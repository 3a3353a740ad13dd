// Numbers as people write them: 1,234.5, 1.234,5, 1 234, (12) for -12, 12.0 for an int.
#include "../core/buffer.h"
#include "../numbers/number_text.h"
#include "reader.h"
#include "short_number.h"

#include <math.h>

enum {
    NUMBER_LARGEST_EXPONENT = 10000, // of an exact number, where 1e999999999 would fill the memory
    NUMBER_SPREADSHEET_DIGITS = 12,  // from which a spreadsheet shows, and exports, 1.23457E+11
};

static const mochi_dilemma number_dilemma = {
    {"{decimal: \".\"}", "{decimal: \",\"}"},
    {"a decimal point", "a decimal comma"},
};

static bool number_take_sign(mochi_slice *text) {
    if (mochi_slice_take(text, "-") || mochi_slice_take(text, "\u2212") || mochi_slice_take_last(text, "-"))
        return true;
    mochi_slice inside = *text;
    if (mochi_slice_take(&inside, "(") && mochi_slice_take_last(&inside, ")")) {
        *text = inside;
        return true;
    }
    mochi_slice_take(text, "+");
    return false;
}

// Thousands follow the first digits in threes, or as in India in twos and a last three.
static bool number_take_groups(mochi_slice *text, mochi_slice first, const char *mark, mochi_buffer *out) {
    const char *const separators[] = {mark, " ", "\u00A0", "\u202F", "\u2009", "'", "\u2019", "_"};
    const char *separator = NULL;
    for (size_t i = 0; !separator && text->size && i < sizeof separators / sizeof *separators; i++)
        if (mochi_slice_take(text, separators[i])) separator = separators[i];
    if (!separator) return true;
    if (!first.size || first.size > 3 || first.bytes[0] == '0') return false;
    for (size_t inner_size = 0;;) {
        mochi_slice group = mochi_slice_take_digits(text);
        mochi_buffer_add(out, group.bytes, group.size);
        if (!mochi_slice_take(text, separator))
            return group.size == 3 && !mochi_slice_has(*text, 'e') && !mochi_slice_has(*text, 'E');
        if (!inner_size) inner_size = group.size == 2 && first.size < 3 && *separator == ',' ? 2 : 3;
        if (group.size != inner_size) return false;
    }
}

// Whether the text is a number with this decimal mark; `out` then has it as JSON would.
static bool number_respell(mochi_slice text, mochi_decimal_mark decimal, mochi_buffer *out) {
    bool has_point = decimal == MOCHI_DECIMAL_POINT;
    out->size = 0;
    if (number_take_sign(&text)) mochi_buffer_add_char(out, '-');
    mochi_slice whole = mochi_slice_take_digits(&text), fraction = {0};
    mochi_buffer_add(out, whole.size ? whole.bytes : "0", whole.size ? whole.size : 1);
    if (!number_take_groups(&text, whole, has_point ? "," : ".", out)) return false;
    if (mochi_slice_take(&text, has_point ? "." : ",")) fraction = mochi_slice_take_digits(&text);
    if (fraction.size) {
        mochi_buffer_add_char(out, '.');
        mochi_buffer_add(out, fraction.bytes, fraction.size);
    }
    if (text.size) mochi_buffer_add(out, text.bytes, text.size);
    if (mochi_slice_take(&text, "e") || mochi_slice_take(&text, "E")) {
        if (!mochi_slice_take(&text, "-")) mochi_slice_take(&text, "+");
        if (!mochi_slice_take_digits(&text).size) return false;
    }
    return !text.size && (whole.size || fraction.size);
}

static int number_readings(mochi_slice text, mochi_buffer *scratch) {
    return (number_respell(text, MOCHI_DECIMAL_COMMA, scratch) ? MOCHI_DECIMAL_COMMA : 0) |
           (number_respell(text, MOCHI_DECIMAL_POINT, scratch) ? MOCHI_DECIMAL_POINT : 0);
}

bool mochi_looks_numeric(mochi_slice text, mochi_buffer *scratch) {
    mochi_slice rest = text;
    bool is_negative = number_take_sign(&rest);
    if (!rest.size || (!is_negative && rest.size < text.size)) return false;
    bool has_suffix = mochi_slice_end(rest) < mochi_slice_end(text); // (1) and 1- are more often notes and grades
    mochi_slice whole = mochi_slice_take_digits(&rest);
    if (whole.size > 1 && whole.bytes[0] == '0') return false;
    if (!rest.size) return !has_suffix;
    if (!whole.size && rest.bytes[0] != '.') return false;
    if (!mochi_byte_is_digit(rest.bytes[rest.size - 1])) return false;

    // Without a decimal comma, digits in groups between spaces or points are more often a phone number or an address.
    int readings = number_readings(text, scratch);
    if (mochi_slice_has(rest, ',')) return readings;
    return readings & MOCHI_DECIMAL_POINT &&
           (strchr(".eE", rest.bytes[0]) || mochi_slice_has(rest, '.') || rest.bytes[0] & 0x80);
}

int mochi_proved_decimal_mark(mochi_slice text, mochi_buffer *scratch) {
    mochi_buffer storage = {0};
    mochi_slice bare = mochi_slice_trim(text);
    mochi_take_unit(&bare, &storage);
    int readings = mochi_looks_numeric(bare, scratch) ? number_readings(bare, scratch) : 0;
    mochi_buffer_free(&storage);
    return readings == MOCHI_EITHER_READING ? 0 : readings;
}

// Between commas or tabs, `8,10` in a file with decimal points is more likely a list than a number.
int mochi_file_decimal_mark(const mochi_reader *reader) {
    if (reader->decimals_seen != MOCHI_EITHER_READING) return (int)reader->decimals_seen;
    return reader->has_semicolons ? 0 : MOCHI_DECIMAL_POINT;
}

// For a number with one mark and three digits after it. A whole number has no use for a decimal mark, though it may
// have zeros after the file's usual one, and money none for three decimals; and only the lands of the decimal comma
// separate cells with semicolons. What is still open at the end follows the other columns.
static int number_presumed_reading(const mochi_reader *reader, const mochi_column *column, const mochi_type *type,
                                   mochi_slice text) {
    bool has_point = mochi_slice_has(text, '.'), is_whole = type->kind == MOCHI_INT || type->kind == MOCHI_BIGINT;
    if (is_whole && has_point == reader->has_semicolons) return has_point ? MOCHI_DECIMAL_COMMA : MOCHI_DECIMAL_POINT;
    if (!is_whole && has_point && !reader->has_semicolons) return MOCHI_DECIMAL_POINT;
    if (!reader->is_settling) return 0;
    bool is_money =
        column->unit && *column->unit && strstr("US$ £ ¥ ₹ USD GBP", column->unit) && !reader->has_semicolons;
    return mochi_file_decimal_mark(reader) ?: is_money ? MOCHI_DECIMAL_POINT : 0;
}

bool mochi_respell_number(mochi_reader *reader, mochi_column *column, const mochi_type *type, mochi_slice *text) {
    int possible = number_readings(*text, &reader->scratch);
    if (!possible) return mochi_reader_mismatch(reader, type, *text);
    if (mochi_slice_has(*text, '.') || mochi_slice_has(*text, ',')) {
        if (possible == MOCHI_EITHER_READING)
            column->doubtful_marks |= mochi_slice_has(*text, '.') ? MOCHI_DECIMAL_POINT : MOCHI_DECIMAL_COMMA;
        int reading =
            mochi_choose_reading(reader, &column->decimal, &number_dilemma, *text, possible, reader->options.decimal,
                                 number_presumed_reading(reader, column, type, *text));
        if (!reading) return false;
        reader->decimals_seen |= column->decimal.reading;
        if (reading == MOCHI_DECIMAL_COMMA) number_respell(*text, MOCHI_DECIMAL_COMMA, &reader->scratch);
    }
    *text = mochi_slice_of_buffer(&reader->scratch);
    return true;
}

typedef struct {
    bool is_negative;
    mochi_slice whole, fraction;
    mochi_int exponent;
} number_parts;

static bool number_split(mochi_slice text, number_parts *parts) {
    *parts = (number_parts){.is_negative = number_take_sign(&text)};
    parts->whole = mochi_slice_take_digits(&text);
    mochi_slice_take(&text, ".");
    parts->fraction = mochi_slice_take_digits(&text);
    if (!text.size) return true;
    return (text.bytes[0] | 32) == 'e' && mochi_scan_int(text.bytes + 1, text.size - 1, 10, &parts->exponent) &&
           parts->exponent >= -NUMBER_LARGEST_EXPONENT && parts->exponent <= NUMBER_LARGEST_EXPONENT;
}

// Moves the point by the exponent, exactly. The result has a denominator unless it is whole.
static void number_write_exactly(number_parts parts, mochi_buffer *out) {
    mochi_buffer_add_text(out, parts.is_negative ? "-0" : "0");
    size_t least = out->size;
    mochi_buffer_add(out, parts.whole.bytes, parts.whole.size);
    mochi_buffer_add(out, parts.fraction.bytes, parts.fraction.size);
    mochi_int scale = parts.exponent - (mochi_int)parts.fraction.size;
    for (; scale > 0; scale--) mochi_buffer_add_char(out, '0');
    for (; scale < 0 && out->size > least && out->bytes[out->size - 1] == '0'; scale++) out->size--;
    if (!scale || out->size == least) return;
    mochi_buffer_add_text(out, "/1");
    for (; scale < 0; scale++) mochi_buffer_add_char(out, '0');
}

static bool number_read_exact(mochi_reader *reader, const mochi_type *type, mochi_slice text, mochi_slice written,
                              void *result) {
    number_parts parts;
    if (!number_split(text, &parts)) return mochi_reader_mismatch(reader, type, written);
    bool is_cut = parts.fraction.size && parts.exponent > (mochi_int)parts.fraction.size &&
                  parts.exponent + 1 >= NUMBER_SPREADSHEET_DIGITS && mochi_slice_has(text, 'E');
    if (reader->is_table && is_cut)
        return mochi_reader_fail_on(reader, written,
                                    "has lost its last digits, as long numbers do in a spreadsheet; export the column "
                                    "as text, or read it as a float");
    mochi_buffer digits = {0};
    number_write_exactly(parts, &digits);
    bool fits = type->kind == MOCHI_BIGRAT || !mochi_slice_has(mochi_slice_of_buffer(&digits), '/');
    bool ok = fits && mochi_scan_number(type, digits.bytes, digits.size, result);
    mochi_buffer_free(&digits);
    if (ok) return true;
    if (!fits) return mochi_reader_mismatch(reader, type, written);
    return mochi_reader_fail_on(reader, written, "is too large for an int; declare it `bigint`");
}

static bool number_read_respelt(mochi_reader *reader, const mochi_type *type, mochi_slice text, mochi_slice written,
                                void *result) {
    if (type->kind == MOCHI_INT && mochi_scan_int(text.bytes, text.size, 10, result)) return true;
    if (type->kind != MOCHI_FLOAT) return number_read_exact(reader, type, text, written, result);
    if (mochi_scan_float(text.bytes, text.size, result) && isfinite(*(double *)result)) return true;
    return mochi_reader_fail_on(reader, written, "is too large for a float");
}

// The spellings of Go, Python, JavaScript and YAML.
static bool number_read_special(mochi_slice text, double *result) {
    bool is_negative = number_take_sign(&text);
    if (mochi_slice_is_among(text, "nan|.nan"))
        *result = NAN;
    else if (mochi_slice_is_among(text, "inf|infinity|.inf"))
        *result = is_negative ? -INFINITY : INFINITY;
    else
        return false;
    return true;
}

bool mochi_read_literal(mochi_reader *reader, const mochi_type *type, mochi_slice text, void *result) {
    mochi_slice digits = text;
    int base = mochi_slice_take(&digits, "0x") ? 16 : mochi_slice_take(&digits, "0o") ? 8 : 10;
    if (base != 10) {
        mochi_int value;
        if (!mochi_scan_int(digits.bytes, digits.size, base, &value)) return mochi_reader_mismatch(reader, type, text);
        reader->scratch.size = 0;
        mochi_format_int(&reader->scratch, value);
        return number_read_respelt(reader, type, mochi_slice_of_buffer(&reader->scratch), text, result);
    }
    if (!mochi_byte_is_letter(text.bytes[text.size - 1])) return number_read_respelt(reader, type, text, text, result);
    return (type->kind == MOCHI_FLOAT && number_read_special(text, result)) ||
           mochi_reader_mismatch(reader, type, text);
}

static bool number_is_ratio(mochi_slice text) {
    mochi_slice_take(&text, "-");
    return mochi_slice_take_digits(&text).size && mochi_slice_take(&text, "/") && mochi_slice_take_digits(&text).size &&
           !text.size;
}

static bool number_is_zero(mochi_slice text) {
    for (size_t i = 0; i < text.size; i++)
        if (text.bytes[i] > '0' && text.bytes[i] <= '9') return false;
    return true;
}

// Sums of dollars and euros, or of 25% and 30, would mean nothing. A zero needs no unit.
static bool number_check_unit(mochi_reader *reader, mochi_column *column, const char *unit, mochi_slice written) {
    if (!*unit && number_is_zero(written)) return true;
    if (!column->unit) column->unit = unit;
    if (strcmp(column->unit, unit) == 0) return true;
    mochi_reader_fail_on(reader, written, "differs from the rest of its column, which has ");
    mochi_buffer_add_format(&reader->problem, "%s; read it as a string", *column->unit ? column->unit : "bare numbers");
    return false;
}

static bool number_read_with_unit(mochi_reader *reader, mochi_column *column, const mochi_type *type,
                                  mochi_slice written, mochi_buffer *storage, void *result) {
    mochi_slice text = written;
    const char *unit = mochi_take_unit(&text, storage);
    bool is_percent = *unit == '%';
    if (!number_readings(text, &reader->scratch) ||
        (is_percent && (type->kind == MOCHI_INT || type->kind == MOCHI_BIGINT)))
        return mochi_reader_mismatch(reader, type, written);
    if (!number_check_unit(reader, column, unit, written) || !mochi_respell_number(reader, column, type, &text))
        return false;
    if (is_percent) mochi_buffer_add_text(&reader->scratch, "e-2");
    return number_read_respelt(reader, type, mochi_slice_of_buffer(&reader->scratch), written, result);
}

bool mochi_read_number(mochi_reader *reader, mochi_column *column, const mochi_type *type, mochi_slice text,
                       void *result) {
    if (mochi_read_short_number(column, type->kind, text, result)) return true;
    mochi_slice written = text = mochi_slice_trim(text);
    if (type->kind == MOCHI_FLOAT && number_read_special(text, result)) return true;
    if (type->kind == MOCHI_BIGRAT && number_is_ratio(text) && mochi_scan_number(type, text.bytes, text.size, result))
        return true;
    mochi_buffer storage = {0};
    bool ok = number_read_with_unit(reader, column, type, written, &storage, result);
    mochi_buffer_free(&storage);
    return ok;
}
