// Numbers and times as text, against the C library; and big numbers, against 128-bit integers.
#include "runtime.h"

#include <math.h>
#include <time.h>

static mochi_buffer text;

#define FORMATTED(format, value) (text.size = 0, format(&text, value), mochi_buffer_text(&text))

// The digits read back, no fewer do, and they are the nearest of their length where those read back too.
static bool is_shortest(double value) {
    if (!isfinite(value) || value == 0) return true;
    double read;
    const char *ours = FORMATTED(mochi_format_float, value);
    REQUIRE(strtod(ours, NULL) == value && mochi_scan_float(ours, text.size, &read) && read == value);
    char digits[32], theirs[40];
    int count = snprintf(digits, sizeof digits, "%llu", (unsigned long long)mochi_shortest_decimal(fabs(value)).digits);
    snprintf(theirs, sizeof theirs, "%.*e", count > 1 ? count - 2 : 0, fabs(value));
    REQUIRE(count == 1 || strtod(theirs, NULL) != fabs(value));
    snprintf(theirs, sizeof theirs, "%.*e", count - 1, fabs(value));
    REQUIRE(strtod(theirs, NULL) != fabs(value) ||
            (theirs[0] == digits[0] && !strncmp(theirs + 2, digits + 1, count - 1)));
    return true;
}

static bool floats_are_shortest(int count) {
    for (int exponent = -1074; exponent < 1024; exponent++) {
        double power = ldexp(1, exponent);
        REQUIRE(is_shortest(power) && is_shortest(nextafter(power, 0)) && is_shortest(nextafter(power, INFINITY)));
    }
    for (int exponent = -323; exponent < 309; exponent++) REQUIRE(is_shortest(pow(10, exponent)));
    for (int i = 0; i < count; i++) {
        double value;
        memcpy(&value, &(uint64_t){pick_word()}, sizeof value);
        REQUIRE(is_shortest(value) && is_shortest((double)pick(-1000000000, 1000000000) / pow(10, pick(0, 12))));
    }
    return true;
}

static mochi_int pick_of_any_size(void) { return (mochi_int)pick_word() >> pick(0, 64); }

static bool ints_round_trip(void) {
    for (int i = 0; i < 20000; i++) {
        mochi_int value = i < 2 ? INT64_MAX ^ -i : pick_of_any_size(), read;
        char theirs[32];
        snprintf(theirs, sizeof theirs, "%lld", (long long)value);
        REQUIRE(!strcmp(FORMATTED(mochi_format_int, value), theirs) &&
                !strcmp(text_of(mochi_str_of_int(value)), theirs));
        REQUIRE(mochi_scan_int(theirs, strlen(theirs), 10, &read) && read == value);
    }
    return true;
}

static bool times_round_trip(void) {
    for (int i = 0; i < 20000; i++) {
        mochi_int value = i < 2 ? INT64_MAX ^ -i : i % 2 ? (mochi_int)pick_word() : pick_of_any_size(), read;
        time_t seconds = value / 1000000000 - (value % 1000000000 < 0);
        char theirs[32];
        size_t size = strftime(theirs, sizeof theirs, "%Y-%m-%dT%H:%M:%S", gmtime(&seconds));
        REQUIRE(!strncmp(FORMATTED(mochi_format_time, value), theirs, size));
        REQUIRE(mochi_scan_time(text.bytes, text.size, &read) && read == value);
        FORMATTED(mochi_format_duration, value);
        REQUIRE(mochi_scan_duration(text.bytes, text.size, &read) && read == value);
    }
    return true;
}

static bool all_are_refused(const mochi_type *type, const char *const *texts) {
    for (; *texts; texts++) {
        mochi_str s = mochi_str_from_text(*texts);
        uint64_t result;
        mochi_int saved = mochi_try_begin();
        mochi_cast(&mochi_str__type, type, &s, &result, 0);
        mochi_error *error = mochi_catch_begin(saved);
        mochi_try_end(saved);
        REQUIRE(error && error->code == MOCHI_ERR_PARSE);
        MOCHI_ERROR_RELEASE(error);
        mochi_str_release(s);
    }
    return true;
}

#define ALL_ARE_REFUSED(type, ...) all_are_refused(&(type), (const char *const[]){__VA_ARGS__, NULL})

static mochi_value wide_bigint(__int128_t value) {
    char digits[48], *end = digits + sizeof digits, *start = end;
    for (__int128_t rest = value; rest || start == end; rest /= 10) *--start = (char)('0' + abs((int)(rest % 10)));
    if (value < 0) *--start = '-';
    mochi_value result = {&mochi_bigint__type, 0};
    mochi_scan_number(result.type, start, (size_t)(end - start), &result.bits);
    return result;
}

static bool bigint_agrees(mochi_int a, char symbol, mochi_int b, __int128_t expected) {
    mochi_value left = wide_bigint(a), wanted = wide_bigint(expected);
    mochi_value result = mochi_any_arithmetic(left, symbol, (mochi_value){&mochi_i64__type, (uint64_t)b}, true, 0);
    REQUIRE(mochi_any_equal(result, wanted) && (result.bits & 1) == (expected >> 62 == 0 || expected >> 62 == -1));
    double near;
    mochi_number_convert(result.type, &mochi_f64__type, &result.bits, &near, 0);
    REQUIRE(near == (double)expected);
    mochi_value as_float = mochi_any_from(&mochi_f64__type, &near);
    REQUIRE(mochi_any_equal(result, as_float) == ((__int128_t)near == expected));
    if ((__int128_t)near == expected)
        REQUIRE(mochi_hash(&mochi_any__type, &result) == mochi_hash(&mochi_any__type, &as_float));
    MOCHI_ANY_RELEASE(left);
    MOCHI_ANY_RELEASE(wanted);
    MOCHI_ANY_RELEASE(result);
    return true;
}

static mochi_int pick_near_an_edge(void) {
    return pick(0, 2) ? pick_of_any_size() : (mochi_int)(((uint64_t)pick(0, 4) << 62) + (uint64_t)pick(-2, 3));
}

static bool bigints_agree(void) {
    for (int i = 0; i < 3000; i++) {
        mochi_int a = pick_near_an_edge(), b = pick_near_an_edge();
        __int128_t wide = a;
        REQUIRE(bigint_agrees(a, '+', b, wide + b) && bigint_agrees(a, '-', b, wide - b));
        REQUIRE(bigint_agrees(a, '*', b, wide * b));
        REQUIRE(!b || (bigint_agrees(a, '/', b, wide / b) && bigint_agrees(a, '%', b, wide % b)));
    }
    return true;
}

static bool bigrats_round_as_strtod_does(void) {
    for (int i = 0; i < 3000; i++) {
        char decimal[64];
        int size = snprintf(decimal, sizeof decimal, "%lld.%de%d", (long long)pick_of_any_size(), (int)pick(0, 1000),
                            (int)pick(-350, 320));
        mochi_bigrat exact;
        double near;
        REQUIRE(mochi_scan_number(&mochi_bigrat__type, decimal, (size_t)size, &exact));
        mochi_number_convert(&mochi_bigrat__type, &mochi_f64__type, &exact, &near, 0);
        REQUIRE(near == strtod(decimal, NULL));
        MOCHI_BIG_RELEASE(exact);
    }
    return true;
}

static const char *digest_of(const char *unit, mochi_int times) {
    mochi_str message = mochi_str_repeat(mochi_str_from_text(unit), times);
    mochi_list *bytes = mochi_str_to_bytes(message), *digest = mochi_sha256(bytes);
    text.size = 0;
    for (int i = 0; i < digest->length; i++)
        mochi_buffer_add_format(&text, "%02x", (int)MOCHI_ITEMS(mochi_int, digest)[i]);
    mochi_str_release(message);
    mochi_list_destroy(&mochi_i64__type, bytes);
    mochi_list_destroy(&mochi_i64__type, digest);
    return mochi_buffer_text(&text);
}

int main(void) {
    check_the_heap();
    mochi_random_seed(4);
    CHECK(floats_are_shortest(20000));
    CHECK_TEXT(FORMATTED(mochi_format_float, 999999.5), "999999.5");
    CHECK_TEXT(FORMATTED(mochi_format_float, 1e6), "1e+06");
    CHECK_TEXT(FORMATTED(mochi_format_float, 0.0001), "0.0001");
    CHECK_TEXT(FORMATTED(mochi_format_float, -1.5e-7), "-1.5e-07");
    CHECK_TEXT(FORMATTED(mochi_format_float, -0.0), "-0");
    CHECK_TEXT(FORMATTED(mochi_format_float_plain, 1e21), "1000000000000000000000");
    CHECK_TEXT(FORMATTED(mochi_format_float_json, 1e-7), "1e-7");
    CHECK_TEXT(FORMATTED(mochi_format_duration, 3723500000000), "1h2m3.5s");
    CHECK_TEXT(FORMATTED(mochi_format_duration, -1500), "-1.5µs");
    CHECK_TEXT(FORMATTED(mochi_format_duration, 0), "0s");
    CHECK(ints_round_trip());
    CHECK(times_round_trip());
    CHECK(
        ALL_ARE_REFUSED(mochi_i64__type, "", "-", "1 2", "1.0", "0x10", "9223372036854775808", "-9223372036854775809"));
    CHECK(ALL_ARE_REFUSED(mochi_f64__type, "", ".", "-", "1e", "1.2.3", "0x1p3", "1e999", "nan(1)", "1,5"));
    CHECK(ALL_ARE_REFUSED(mochi_bigint__type, "", "+", "1/2", "1.5", "1 2"));
    CHECK(ALL_ARE_REFUSED(mochi_bigrat__type, "", "1/0", "/2", "1/", ".", "1e", "1e99999999999"));
    CHECK(ALL_ARE_REFUSED(mochi_dur__type, "", "1", "s", "1.s", "1d", "9999999h"));
    CHECK(ALL_ARE_REFUSED(mochi_time__type, "2023-02-29T00:00:00Z", "2024-13-01T00:00:00Z", "2024-01-01T24:00:00Z",
                          "2024-01-01T00:00:00", "2024-01-01T00:00:00.Z", "2024-01-01T00:00:00+1",
                          "2300-01-01T00:00:00Z"));
    CHECK(bigints_agree());
    CHECK(bigrats_round_as_strtod_does());
    CHECK_TEXT(digest_of("", 0), "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
    CHECK_TEXT(digest_of("a", 55), "9f4390f8d30c2dd92ec9f095b65e2b9ae9b0a925a5258e241c9f1e910f734318");
    CHECK_TEXT(digest_of("a", 56), "b35439a4ac6f0948b6d6f9e3c6af0f5f590ce20f1bde7090ef7970686ec6738a");
    CHECK_TEXT(digest_of("a", 1000), "41edece42d63e8d9bf515a9ba6932e1c20cbc9f5a5d134645adb5db1b9737ea3");
    return runtime_summary();
}
