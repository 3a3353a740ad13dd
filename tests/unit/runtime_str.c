// Strings against a model of code points, and UTF-8 against utf8proc.
#include "runtime.h"

#include <utf8proc.h>

enum { MOST_POINTS = 300, STEPS = 8000 };

typedef struct {
    mochi_str s;
    int32_t model[MOST_POINTS];
    mochi_int length;
} Subject;

static mochi_str encode(const int32_t *points, mochi_int length) {
    uint8_t bytes[4 * MOST_POINTS] = {0};
    size_t size = 0;
    for (mochi_int i = 0; i < length; i++) size += (size_t)utf8proc_encode_char(points[i], bytes + size);
    return mochi_str_from_bytes((const char *)bytes, size);
}

static bool matches(const Subject *subject) {
    mochi_str s = subject->s, fresh = encode(subject->model, subject->length);
    REQUIRE(MOCHI_STR_LENGTH(s) == subject->length && (s & 1) == (MOCHI_STR_SIZE(s) <= 7));
    REQUIRE(MOCHI_STR_EQUAL(s, fresh) && mochi_str_hash(s) == mochi_str_hash(fresh));
    mochi_str_release(fresh);
    for (int probe = 0; probe < 4 && subject->length; probe++) {
        mochi_int index = pick(0, subject->length);
        REQUIRE(mochi_str_at(s, index) == encode(&subject->model[index], 1));
    }
    return true;
}

static bool relate(const Subject *a, const Subject *b) {
    mochi_int same = 0, found = -1;
    while (same < a->length && same < b->length && a->model[same] == b->model[same]) same++;
    mochi_int order = same < a->length && same < b->length ? a->model[same] - b->model[same] : a->length - b->length;
    REQUIRE(mochi_str_compare(a->s, b->s) == (order > 0) - (order < 0));
    REQUIRE(MOCHI_STR_EQUAL(a->s, b->s) == !order && mochi_str_starts_with(a->s, b->s) == (same == b->length));
    for (mochi_int i = a->length - b->length; i >= 0; i--)
        if (memcmp(a->model + i, b->model, b->length * sizeof(int32_t)) == 0) found = i;
    REQUIRE(mochi_str_index_of(a->s, b->s) == found);

    mochi_list *parts = mochi_str_split(a->s, b->s);
    mochi_str joined = mochi_str_join(parts, b->s);
    REQUIRE(MOCHI_STR_EQUAL(joined, a->s) && MOCHI_STR_LENGTH(joined) == a->length);
    mochi_str_release(joined);
    mochi_list_release(parts, &mochi_str__type);
    return true;
}

static void attach(Subject *subject, Subject other, bool at_front) {
    if (subject->length + other.length > MOST_POINTS) return;
    if (at_front) {
        mochi_str_prepend(&subject->s, other.s);
        memmove(subject->model + other.length, subject->model, subject->length * sizeof(int32_t));
    } else {
        mochi_str_append(&subject->s, other.s);
    }
    memcpy(subject->model + (at_front ? 0 : subject->length), other.model, other.length * sizeof(int32_t));
    subject->length += other.length;
}

static void become(Subject *subject, mochi_str s) {
    mochi_str_release(subject->s);
    subject->s = s;
}

static void take_part(Subject *subject, const Subject *source, mochi_int from, mochi_int to) {
    if (subject == source)
        mochi_str_narrow(&subject->s, from, to);
    else
        become(subject, mochi_str_slice(source->s, from, to));
    mochi_bounds bounds = mochi_clamp_bounds(from, to, source->length);
    memmove(subject->model, source->model + bounds.from, (bounds.to - bounds.from) * sizeof(int32_t));
    subject->length = bounds.to - bounds.from;
}

static void reverse(Subject *subject) {
    Subject old = *subject;
    for (mochi_int i = 0; i < old.length; i++) subject->model[i] = old.model[old.length - 1 - i];
    become(subject, mochi_str_reverse(old.s));
}

static bool strings_follow_model(const int32_t *alphabet, mochi_int letters) {
    Subject subjects[3] = {{.s = MOCHI_EMPTY_STR}, {.s = MOCHI_EMPTY_STR}, {.s = MOCHI_EMPTY_STR}};
    for (int step = 0; step < STEPS; step++) {
        Subject *subject = &subjects[pick(0, 3)], *other = &subjects[pick(0, 3)];
        int32_t letter = alphabet[pick(0, letters)];
        mochi_int reach = other->length + 3;
        switch (pick(0, 9)) {
        case 0:
        case 1: attach(subject, *other, pick(0, 2)); break;
        case 2: take_part(subject, other, pick(-reach, reach), pick(-reach, reach)); break;
        case 3: take_part(subject, other, pick(0, 2), pick(0, 2) ? -1 : INT64_MAX); break;
        case 4: reverse(subject); break;
        default: attach(subject, (Subject){mochi_str_of_code_point(letter), {letter}, 1}, pick(0, 2));
        }
        for (int i = 0; i < 3; i++) REQUIRE(matches(&subjects[i]) && relate(&subjects[i], subject));
    }
    for (int i = 0; i < 3; i++) mochi_str_release(subjects[i].s);
    return true;
}

static bool every_code_point_round_trips(void) {
    for (int32_t c = 0; c <= 0x10FFFF; c += c < 0x11000 ? 1 : 97) {
        if (!utf8proc_codepoint_valid(c)) continue;
        REQUIRE(mochi_str_of_code_point(c) == encode(&c, 1) && mochi_str_code_point(encode(&c, 1)) == c);
    }
    return true;
}

static bool is_valid_utf8(const char *bytes, mochi_int size) {
    int32_t c;
    for (utf8proc_ssize_t step; size; bytes += step, size -= step)
        if ((step = utf8proc_iterate((const uint8_t *)bytes, size, &c)) < 0) return false;
    return true;
}

static bool any_bytes_become_valid(void) {
    static const char edges[] = "a\x80\x8F\x90\x9F\xA0\xBF\xC0\xC2\xDF\xE0\xED\xEF\xF0\xF4\xF5\xFF";
    for (int step = 0; step < 50000; step++) {
        char bytes[10] = {0};
        mochi_int size = pick(0, sizeof bytes);
        for (int i = 0; i < size; i++) bytes[i] = edges[pick(0, sizeof edges)];
        mochi_str s = mochi_str_from_bytes(bytes, (size_t)size);
        REQUIRE(is_valid_utf8(mochi_str_bytes(&s), MOCHI_STR_SIZE(s)));
        bool is_unchanged = MOCHI_STR_SIZE(s) == size && memcmp(mochi_str_bytes(&s), bytes, (size_t)size) == 0;
        REQUIRE(is_unchanged == is_valid_utf8(bytes, size));
        mochi_str_release(s);
    }
    return true;
}

// Searching by comparing at each position would take a million times a hundred thousand steps.
static bool repetitive_text_is_searched(void) {
    mochi_str text = mochi_str_repeat(mochi_str_from_text("a"), 1000000), part = mochi_str_slice(text, 0, 100000);
    mochi_str_append(&part, mochi_str_from_text("b"));
    REQUIRE(mochi_str_index_of(text, part) == -1);
    mochi_str_append(&text, mochi_str_from_text("bc"));
    REQUIRE(mochi_str_index_of(text, part) == 900000);
    mochi_str_release(text);
    mochi_str_release(part);
    return true;
}

static bool growing_at_both_ends_is_amortised(void) {
    mochi_str s = mochi_str_repeat(mochi_str_from_text("x"), 100);
    int moves = 0;
    for (int i = 0; i < 100000; i++) {
        mochi_str before = s;
        (i % 2 ? mochi_str_append : mochi_str_prepend)(&s, mochi_str_from_text("é"));
        moves += s != before;
    }
    mochi_str_release(s);
    return moves < 40;
}

#define S mochi_str_from_text // of short text only, which needs no release

int main(void) {
    check_the_heap();
    mochi_random_seed(3);
    CHECK(strings_follow_model((int32_t[]){'a', 'b', 0}, 3));
    CHECK(strings_follow_model((int32_t[]){'a', 0, 0xE9, 0x65E5, 0x1F361}, 5));
    CHECK(every_code_point_round_trips());
    CHECK(any_bytes_become_valid());
    CHECK(repetitive_text_is_searched());
    CHECK(growing_at_both_ends_is_amortised());
    CHECK_TEXT(text_of(S("a\xF0\x9F\x8D!\xC0\x80")), "a\uFFFD!\uFFFD\uFFFD");
    CHECK_TEXT(text_of(mochi_str_trim(S("\t\u00A0é \n"))), "é");
    CHECK_TEXT(text_of(mochi_str_replace(S("aaa"), S("aa"), S("b"))), "ba");
    CHECK_TEXT(text_of(mochi_str_replace(S("aé"), S(""), S("-"))), "-a-é-");
    CHECK_TEXT(text_of(mochi_str_pad_start(S("7"), 6, S("aé"))), "aéaéa7");
    CHECK_TEXT(text_of(mochi_str_upper(S("ßé{z"))), "ßÉ{Z");
    CHECK_TEXT(text_of(mochi_str_lower(S("@AZ["))), "@az[");
    CHECK_TEXT(text_of(mochi_str_of_nested(&mochi_str__type, &(mochi_str){S("\"\n\x01\u200B")})),
               "\"\\\"\\n\\x01\\u200b\"");
    return runtime_summary();
}
