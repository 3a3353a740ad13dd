// Times and durations as text.
#include "time_text.h"
#include "../core/buffer.h"
#include "../core/error_messages.h"
#include "../numbers/number_text.h"

#include <string.h>

#define TIME_SECOND ((mochi_int)1000000000)
enum { TIME_DAY_SECONDS = 86400 };

typedef struct {
    const char *next, *end;
    bool has_failed;
} TimeScanner;

static int time_month_length(int year, int month) {
    if (month == 2) return 28 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    return 30 + (month + month / 8) % 2;
}

// From 1970 to the start of a year.
static mochi_int time_days_before(int year) {
    mochi_int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400 - 719162;
}

static mochi_int time_floor_divide(mochi_int a, mochi_int b) { return a / b - (a % b < 0); }

// `value` over `unit`, a power of ten, after the point and without trailing zeros.
static void time_add_fraction(mochi_buffer *buffer, uint64_t value, uint64_t unit) {
    if (value) mochi_buffer_add_char(buffer, '.');
    for (; value; value %= unit) mochi_buffer_add_char(buffer, (char)('0' + value / (unit /= 10)));
}

void mochi_format_time(mochi_buffer *buffer, mochi_time time) {
    mochi_int seconds = time_floor_divide(time, TIME_SECOND), days = time_floor_divide(seconds, TIME_DAY_SECONDS);
    int second = (int)(seconds - days * TIME_DAY_SECONDS), year = 1971 + (int)(days / 365), month = 1;
    while (time_days_before(year) > days) year--;
    for (days -= time_days_before(year); days >= time_month_length(year, month); month++)
        days -= time_month_length(year, month);
    mochi_buffer_add_format(buffer, "%04d-%02d-%02dT%02d:%02d:%02d", year, month, (int)days + 1, second / 3600,
                            second / 60 % 60, second % 60);
    time_add_fraction(buffer, (uint64_t)time - (uint64_t)seconds * TIME_SECOND, TIME_SECOND);
    mochi_buffer_add_char(buffer, 'Z');
}

void mochi_format_duration(mochi_buffer *buffer, mochi_dur duration) {
    uint64_t rest = duration < 0 ? -(uint64_t)duration : (uint64_t)duration, minute = 60 * TIME_SECOND;
    if (duration < 0) mochi_buffer_add_char(buffer, '-');
    if (rest >= 60 * minute) mochi_buffer_add_format(buffer, "%lldh", (long long)(rest / minute / 60));
    if (rest >= minute) mochi_buffer_add_format(buffer, "%lldm", (long long)(rest / minute % 60));
    static const char *const names[] = {"s", "ms", "µs", "ns"};
    uint64_t unit = TIME_SECOND;
    const char *const *name = names;
    for (; rest && rest < unit; name++) unit /= 1000;
    mochi_format_int(buffer, (mochi_int)(rest % minute / unit));
    time_add_fraction(buffer, rest % unit, unit);
    mochi_buffer_add_text(buffer, *name);
}

static bool time_accept(TimeScanner *scanner, const char *text) {
    size_t size = strlen(text);
    if ((size_t)(scanner->end - scanner->next) < size || memcmp(scanner->next, text, size) != 0) return false;
    scanner->next += size;
    return true;
}

static bool time_at_digit(const TimeScanner *scanner) {
    return scanner->next < scanner->end && *scanner->next >= '0' && *scanner->next <= '9';
}

// Reads `before` and then exactly `digits` digits.
static int time_field(TimeScanner *scanner, const char *before, int digits, int least, int most) {
    int value = 0;
    scanner->has_failed |= !time_accept(scanner, before);
    for (; digits && time_at_digit(scanner); digits--) value = value * 10 + (*scanner->next++ - '0');
    scanner->has_failed |= digits || value < least || value > most;
    return value;
}

// The fraction of `unit` that follows a point, if one comes next; what is finer than a nanosecond is dropped.
static mochi_int time_fraction(TimeScanner *scanner, mochi_int unit) {
    if (!time_accept(scanner, ".")) return 0;
    scanner->has_failed |= !time_at_digit(scanner);
    __uint128_t digits = 0, scale = 1;
    for (; time_at_digit(scanner); scanner->next++)
        if (!(scale >> 64)) digits = digits * 10 + (unsigned)(*scanner->next - '0'), scale *= 10;
    return (mochi_int)(digits * (uint64_t)unit / scale);
}

static int time_zone_seconds(TimeScanner *scanner) {
    if (time_accept(scanner, "Z") || time_accept(scanner, "z")) return 0;
    int sign = time_accept(scanner, "-") ? -1 : 1;
    int hours = time_field(scanner, sign < 0 ? "" : "+", 2, 0, 23);
    return sign * (hours * 3600 + time_field(scanner, ":", 2, 0, 59) * 60);
}

// Whether the text is a time at all; it may still be out of range.
static bool time_scan_wide(const char *bytes, size_t size, __int128_t *result) {
    TimeScanner scanner = {bytes, bytes + size, false};
    int year = time_field(&scanner, "", 4, 0, 9999), month = time_field(&scanner, "-", 2, 1, 12);
    mochi_int days = time_days_before(year) + time_field(&scanner, "-", 2, 1, time_month_length(year, month)) - 1;
    for (int earlier = 1; earlier < month; earlier++) days += time_month_length(year, earlier);
    bool has_other_separator = time_accept(&scanner, "t") || time_accept(&scanner, " ");
    mochi_int seconds = days * TIME_DAY_SECONDS + time_field(&scanner, has_other_separator ? "" : "T", 2, 0, 23) * 3600;
    seconds += time_field(&scanner, ":", 2, 0, 59) * 60;
    seconds += time_field(&scanner, ":", 2, 0, 59);
    mochi_int fraction = time_fraction(&scanner, TIME_SECOND);
    *result = (__int128_t)(seconds - time_zone_seconds(&scanner)) * TIME_SECOND + fraction;
    return !scanner.has_failed && scanner.next == scanner.end;
}

static bool time_narrow(__int128_t wide, mochi_int *result) {
    *result = (mochi_int)wide;
    return *result == wide;
}

bool mochi_scan_time(const char *bytes, size_t size, mochi_time *result) {
    __int128_t wide;
    return size && time_scan_wide(bytes, size, &wide) && time_narrow(wide, result);
}

static mochi_int time_unit(TimeScanner *scanner) {
    static const struct {
        const char *name;
        mochi_int size;
    } units[] = {{"ns", 1},
                 {"us", 1000},
                 {"µs", 1000},
                 {"ms", 1000000},
                 {"s", TIME_SECOND},
                 {"m", 60 * TIME_SECOND},
                 {"h", 3600 * TIME_SECOND}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (time_accept(scanner, units[i].name)) return units[i].size;
    return 0;
}

bool mochi_scan_duration(const char *bytes, size_t size, mochi_dur *result) {
    if (!size) return false;
    TimeScanner scanner = {bytes, bytes + size, false};
    int sign = time_accept(&scanner, "-") ? -1 : 1;
    __int128_t total = 0;
    do {
        __int128_t whole = 0;
        if (!time_at_digit(&scanner)) return false;
        while (time_at_digit(&scanner) && whole <= INT64_MAX) whole = whole * 10 + (*scanner.next++ - '0');
        TimeScanner fraction = scanner; // read once the unit that follows it is known
        time_fraction(&scanner, 1);
        mochi_int unit = time_unit(&scanner);
        total += whole * unit + time_fraction(&fraction, unit);
        if (!unit || scanner.has_failed || total >> 64) return false;
    } while (scanner.next < scanner.end);
    return time_narrow(sign * total, result);
}

mochi_time mochi_time_parse(mochi_str text, mochi_site site) {
    __int128_t wide;
    mochi_time time = 0;
    if (!time_scan_wide(mochi_str_bytes(&text), (size_t)MOCHI_STR_SIZE(text), &wide))
        mochi_raise_bad_text("an RFC 3339 time, such as 2024-02-28T23:30:00Z", text, site);
    else if (!time_narrow(wide, &time))
        mochi_raise_format(site, MOCHI_ERR_OVERFLOW, "a time must lie between 1677-09-21 and 2262-04-11");
    return time;
}

mochi_str mochi_time_format(mochi_time time) {
    mochi_buffer text = {0};
    mochi_format_time(&text, time);
    return mochi_buffer_into_str(&text);
}
