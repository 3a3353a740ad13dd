// Times as people write them: 2025-03-04, 4.3.2025 14:30, 3/4/2025 2:30 PM, Tue, 4 Mar 2025 14:30:00 +0100.
#include "../core/buffer.h"
#include "../numbers/number_text.h"
#include "../text/time_text.h"
#include "reader.h"

#include <math.h>

enum {
    DATE_FIRST_SHORT_YEAR = 69, // two digits stand for 1969 to 2068, as in POSIX
    DATE_EXCEL_DAY_OF_1970 = 25569,
    DATE_EXCEL_FIRST_TRUE_DAY = 61, // Excel counts a 29 February 1900
};

static const mochi_int date_second = 1000000000;

static const mochi_dilemma date_dilemma = {
    {"{dates: \"dmy\"}", "{dates: \"mdy\"}"},
    {"the day first", "the month first"},
};

// One of the three parts of a date.
typedef struct {
    int value;
    size_t digits; // 0 for the name of a month
} date_part;

typedef struct {
    date_part parts[3];
    bool has_dots;
    mochi_dur clock; // from midnight in UTC
} date_spelling;

static int date_digits_value(mochi_slice digits) {
    int value = 0;
    for (size_t i = 0; i < digits.size && i < 9; i++) value = value * 10 + (digits.bytes[i] - '0');
    return value;
}

// Takes all the letters in front, if they are one of the words.
static bool date_take_word(mochi_slice *text, const char *words) {
    mochi_slice word = {text->bytes, 0};
    while (word.size < text->size && mochi_byte_is_letter(text->bytes[word.size])) word.size++;
    if (!word.size || !mochi_slice_is_among(word, words)) return false;
    *text = mochi_slice_between(mochi_slice_end(word), mochi_slice_end(*text));
    return true;
}

static void date_skip_spaces(mochi_slice *text) {
    while (mochi_slice_take(text, " ") || mochi_slice_take(text, "\u00A0") || mochi_slice_take(text, "\u202F"))
        continue;
}

static void date_skip_separator(mochi_slice *text) {
    if (text->size && text->bytes[0] && strchr("-/.,", text->bytes[0]))
        *text = (mochi_slice){text->bytes + 1, text->size - 1};
    date_skip_spaces(text);
}

static bool date_take_part(mochi_slice *text, date_part *part) {
    static const char *const months[] = {
        "jan|january", "feb|february", "mar|march",          "apr|april",   "may",          "jun|june",
        "jul|july",    "aug|august",   "sep|sept|september", "oct|october", "nov|november", "dec|december"};
    mochi_slice digits = mochi_slice_take_digits(text);
    *part = (date_part){date_digits_value(digits), digits.size};
    if (digits.size) date_take_word(text, "st|nd|rd|th");
    for (int month = 1; !digits.size && !part->value && month <= 12; month++)
        if (date_take_word(text, months[month - 1])) part->value = month;
    return digits.size || part->value;
}

// `2024-01` and `Jan 2024` stand for the first of the month. With a dot between digits, they may be a number.
static bool date_complete_month(date_spelling *spelling) {
    date_part *parts = spelling->parts, year = parts[parts[0].digits != 4], month = parts[parts[0].digits == 4];
    memcpy(parts, (date_part[]){year, month, {1, 1}}, sizeof spelling->parts);
    return year.digits == 4 && !(spelling->has_dots && month.digits);
}

static bool date_take_day(mochi_slice *text, date_spelling *spelling) {
    if (date_take_word(text, "mon|monday|tue|tues|tuesday|wed|wednesday|thu|thur|thurs|thursday|fri|friday|"
                             "sat|saturday|sun|sunday"))
        date_skip_separator(text);
    date_part *parts = spelling->parts;
    if (!date_take_part(text, &parts[0])) return false;
    if (parts[0].digits == 8) {
        int all = parts[0].value;
        memcpy(parts, (date_part[]){{all / 10000, 4}, {all / 100 % 100, 2}, {all % 100, 2}}, sizeof spelling->parts);
        return true;
    }
    spelling->has_dots = text->size && text->bytes[0] == '.';
    for (int i = 1; i < 3; i++) {
        if (i == 2 && !text->size) return date_complete_month(spelling);
        date_skip_separator(text);
        if (!date_take_part(text, &parts[i])) return false;
    }
    return true;
}

static bool date_take_sixtieths(mochi_slice *text, mochi_dur unit, mochi_dur *total) {
    mochi_slice digits = mochi_slice_take_digits(text);
    *total += date_digits_value(digits) % 60 * unit;
    return digits.size == 2 && date_digits_value(digits) < 60;
}

// What follows the hours: :MM, :MM:SS or :MM:SS.fraction.
static bool date_take_minutes(mochi_slice *text, mochi_dur *total) {
    if (!mochi_slice_take(text, ":") || !date_take_sixtieths(text, 60 * date_second, total)) return false;
    if (!mochi_slice_take(text, ":")) return true;
    if (!date_take_sixtieths(text, date_second, total)) return false;
    if (!mochi_slice_take(text, ".") && !mochi_slice_take(text, ",")) return true;
    mochi_slice fraction = mochi_slice_take_digits(text);
    mochi_dur nanoseconds = date_digits_value(fraction);
    for (size_t digits = fraction.size; digits < 9; digits++) nanoseconds *= 10;
    *total += nanoseconds;
    return fraction.size;
}

// Names such as CST stand for several zones, so only UTC and offsets are known.
static bool date_take_zone(mochi_slice *text, mochi_dur *clock) {
    date_skip_spaces(text);
    date_take_word(text, "z|utc|gmt");
    bool is_east = mochi_slice_take(text, "+");
    if (!is_east && !mochi_slice_take(text, "-")) return true;
    mochi_slice digits = mochi_slice_take_digits(text);
    if (!digits.size || digits.size == 3 || digits.size > 4) return false;
    int value = date_digits_value(digits), hours = digits.size == 4 ? value / 100 : value;
    int minutes = digits.size == 4 ? value % 100 : 0;
    mochi_dur offset = (hours * 60 + minutes) * 60 * date_second;
    if (digits.size < 4 && mochi_slice_take(text, ":") && !date_take_sixtieths(text, 60 * date_second, &offset))
        return false;
    *clock += is_east ? -offset : offset;
    return hours < 24 && minutes < 60;
}

static bool date_take_clock(mochi_slice *text, mochi_dur *clock) {
    mochi_slice_take(text, ",");
    date_skip_spaces(text);
    date_take_word(text, "t|at");
    date_skip_spaces(text);
    mochi_slice digits = mochi_slice_take_digits(text);
    int hour = date_digits_value(digits);
    bool has_minutes = text->size && text->bytes[0] == ':';
    if (!digits.size || digits.size > 2 || (has_minutes && !date_take_minutes(text, clock))) return false;
    date_skip_spaces(text);
    bool is_afternoon = date_take_word(text, "pm");
    if (is_afternoon || date_take_word(text, "am")) {
        if (hour < 1 || hour > 12) return false;
        hour = hour % 12 + 12 * is_afternoon;
    } else if (!has_minutes || hour > 23) {
        return false;
    }
    *clock += hour * 3600 * date_second;
    return date_take_zone(text, clock);
}

static void date_put_digits(char *to, int value, int count) {
    for (; count; value /= 10) to[--count] = (char)('0' + value % 10);
}

// The time that the spelling names when its parts are in this order.
static bool date_in_order(const date_spelling *spelling, mochi_dates order, mochi_time *result) {
    const date_part *parts = spelling->parts;
    date_part year = parts[order == MOCHI_DATES_YMD ? 0 : 2], month = parts[order == MOCHI_DATES_MDY ? 0 : 1];
    date_part day = parts[order == MOCHI_DATES_DMY ? 0 : order == MOCHI_DATES_MDY ? 1 : 2];
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || !day.digits || day.digits > 2) return false;
    if (year.digits == 2) year.value += year.value < DATE_FIRST_SHORT_YEAR ? 2000 : 1900;
    char iso[] = "YYYY-MM-DDT00:00:00Z";
    date_put_digits(iso, year.value, 4);
    date_put_digits(iso + 5, month.value, 2);
    date_put_digits(iso + 8, day.value, 2);
    return mochi_scan_time(iso, sizeof iso - 1, result) && !__builtin_add_overflow(*result, spelling->clock, result);
}

static bool date_fail(mochi_reader *reader, mochi_slice text) {
    mochi_reader_mismatch(reader, &mochi_time__type, text);
    if (mochi_slice_take_digits(&text).size)
        mochi_buffer_add_text(&reader->problem,
                              "; a time is a real date from 1678 to 2261, perhaps with a time of day and an offset");
    return false;
}

static bool date_resolve(mochi_reader *reader, mochi_column *column, const date_spelling *spelling, mochi_slice text,
                         mochi_time *result) {
    mochi_dates option = reader->options.dates;
    const date_part *parts = spelling->parts;
    bool is_year_short = parts[0].digits != 4 && parts[2].digits != 4;
    if (parts[0].digits == 4 || (is_year_short && option == MOCHI_DATES_YMD))
        return date_in_order(spelling, MOCHI_DATES_YMD, result) || date_fail(reader, text);

    mochi_time times[MOCHI_EITHER_READING] = {0};
    int possible = 0, given = option <= MOCHI_DATES_MDY ? (int)option : 0;
    for (int order = MOCHI_DATES_DMY; order <= MOCHI_DATES_MDY; order++)
        if (date_in_order(spelling, (mochi_dates)order, &times[order])) possible |= order;
    if (is_year_short && !given && (possible || date_in_order(spelling, MOCHI_DATES_YMD, result)))
        return mochi_reader_fail_on(reader, text,
                                    "is ambiguous: its year has two digits; load with {dates: \"dmy\"}, \"mdy\" or "
                                    "\"ymd\" to read them as 1969 to 2068");
    if (!possible) return date_fail(reader, text);

    // Neither 4 Mar 2025 nor 03/03/2025 says anything about the order in its column.
    bool is_plain = !parts[0].digits || !parts[1].digits || parts[0].value == parts[1].value;
    int reading = is_plain ? (possible & MOCHI_DATES_DMY ? MOCHI_DATES_DMY : MOCHI_DATES_MDY)
                           : mochi_choose_reading(reader, &column->dates, &date_dilemma, text, possible, given,
                                                  spelling->has_dots ? MOCHI_DATES_DMY : 0);
    *result = times[reading];
    return reading;
}

// A count of days or seconds, with a decimal point or comma. False when the text is something else.
static bool date_scan_count(mochi_slice text, mochi_int *whole, double *fraction) {
    bool is_negative = mochi_slice_take(&text, "-");
    mochi_slice digits = mochi_slice_take_digits(&text);
    if (!mochi_scan_int(digits.bytes, digits.size, 10, whole)) return false;
    if (!mochi_slice_take(&text, ".")) mochi_slice_take(&text, ",");
    digits = mochi_slice_take_digits(&text);
    *fraction = date_digits_value(digits);
    for (size_t i = 0; i < digits.size && i < 9; i++) *fraction /= 10;
    if (is_negative) *whole = -*whole, *fraction = -*fraction;
    return !text.size;
}

static bool date_of_count(mochi_dates unit, mochi_int whole, double fraction, mochi_time *result) {
    mochi_int scale = unit == MOCHI_DATES_UNIX ? date_second : date_second / 1000;
    mochi_int part = llround(fraction * (double)scale);
    if (unit == MOCHI_DATES_EXCEL) {
        if (whole < DATE_EXCEL_FIRST_TRUE_DAY) return false;
        whole -= DATE_EXCEL_DAY_OF_1970;
        part = llround(fraction * 86400e3) * scale; // a spreadsheet keeps milliseconds
        scale = 86400 * date_second;
    }
    return !__builtin_mul_overflow(whole, scale, result) && !__builtin_add_overflow(*result, part, result);
}

bool mochi_read_time(mochi_reader *reader, mochi_column *column, mochi_slice text, mochi_time *result) {
    if (mochi_scan_time(text.bytes, text.size, result)) return true;
    mochi_int whole;
    double fraction;
    bool is_count = date_scan_count(text, &whole, &fraction);
    if (is_count && reader->options.dates >= MOCHI_DATES_EXCEL)
        return date_of_count(reader->options.dates, whole, fraction, result) || date_fail(reader, text);

    date_spelling spelling = {0};
    mochi_slice rest = text;
    if (date_take_day(&rest, &spelling) && (!rest.size || date_take_clock(&rest, &spelling.clock)) && !rest.size)
        if (!is_count || date_in_order(&spelling, MOCHI_DATES_YMD, result))
            return date_resolve(reader, column, &spelling, text, result);
    if (!is_count) return date_fail(reader, text);
    return mochi_reader_fail_on(reader, text,
                                "is ambiguous as a time; load with {dates: \"excel\"} for a spreadsheet's days, or "
                                "\"unix\" or \"unix_ms\" for seconds or milliseconds since 1970");
}

// As Mochi prints one, or as hours, minutes and seconds on a clock. 1:30 alone could be minutes and seconds.
bool mochi_read_duration(mochi_reader *reader, mochi_slice text, mochi_dur *result) {
    if (mochi_scan_duration(text.bytes, text.size, result)) return true;
    mochi_slice rest = text;
    bool is_negative = mochi_slice_take(&rest, "-");
    mochi_slice hours = mochi_slice_take_digits(&rest);
    if (hours.size && hours.size <= 6 && rest.size >= sizeof ":MM:SS" - 1) {
        *result = date_digits_value(hours) * date_second * 3600;
        bool ok = date_take_minutes(&rest, result) && !rest.size;
        if (is_negative) *result = -*result;
        if (ok) return true;
    }
    mochi_reader_mismatch(reader, &mochi_dur__type, text);
    mochi_buffer_add_text(&reader->problem, "; write it as 1h30m or 1:30:00");
    return false;
}
