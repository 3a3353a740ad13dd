// Lists against a model, their amortised costs, and sorting.
#include "runtime.h"

enum { MOST_ITEMS = 400, STEPS = 6000 };

static const mochi_type *const element = &mochi_str__type;

typedef struct {
    mochi_list *list;
    mochi_int model[MOST_ITEMS], length;
} Subject;

static bool matches(const Subject *subject) {
    REQUIRE(subject->list->length == subject->length && subject->list->capacity >= subject->length);
    for (mochi_int i = 0; i < subject->length; i++)
        REQUIRE(is_counted_text(MOCHI_ITEMS(mochi_str, subject->list)[i], subject->model[i]));
    return true;
}

static void join(Subject *subject, Subject other, bool at_front) {
    if (subject->length + other.length > MOST_ITEMS) return;
    subject->list = (at_front ? mochi_list_prepend : mochi_list_extend)(element, subject->list, other.list);
    if (at_front) memmove(subject->model + other.length, subject->model, subject->length * sizeof(mochi_int));
    memcpy(subject->model + (at_front ? 0 : subject->length), other.model, other.length * sizeof(mochi_int));
    subject->length += other.length;
}

static void cut(Subject *subject, const Subject *source, mochi_int from, mochi_int to) {
    mochi_int kept = 0, length = source->length;
    for (mochi_int i = 0; i < length; i++)
        if (i >= (from < 0 ? from + length : from) && i < (to < 0 ? to + length : to))
            subject->model[kept++] = source->model[i];
    mochi_list *old = subject->list;
    subject->list = subject == source ? mochi_list_narrow(element, old, from, to)
                                      : mochi_list_slice(element, source->list, from, to);
    if (subject != source) mochi_list_release(old, element);
    subject->length = kept;
}

static void change(Subject *subject, Subject *other, mochi_int step) {
    mochi_int reach = other->length + 3;
    switch (pick(0, 9)) {
    case 0: join(subject, *other, false); break;
    case 1: join(subject, *other, true); break;
    case 2: cut(subject, other, pick(-reach, reach), pick(-reach, reach)); break;
    case 3: cut(subject, subject, pick(0, 2), pick(0, 2) ? -1 : INT64_MAX); break;
    case 4:
        MOCHI_RETAIN(other->list);
        mochi_list_release(subject->list, element);
        memmove(subject, other, sizeof *subject);
        break;
    case 5: subject->list = mochi_list_unshare(element, subject->list); break;
    default:
        if (subject->length == MOST_ITEMS) break;
        subject->list = mochi_list_grow(element, subject->list);
        MOCHI_ITEMS(mochi_str, subject->list)[subject->list->length++] = counted_text(step);
        subject->model[subject->length++] = step;
    }
}

static bool lists_follow_model(void) {
    Subject subjects[3] = {{.list = &mochi_empty_list}, {.list = &mochi_empty_list}, {.list = &mochi_empty_list}};
    for (mochi_int step = 0; step < STEPS; step++) {
        change(&subjects[pick(0, 3)], &subjects[pick(0, 3)], step);
        for (int i = 0; i < 3; i++) REQUIRE(matches(&subjects[i]));
    }
    for (int i = 0; i < 3; i++) mochi_list_release(subjects[i].list, element);
    return true;
}

// Repeats a pattern of operations on the two ends, and counts the elements that the list moves meanwhile.
static bool moves_are_amortised(const char *pattern) {
    enum { TURNS = 20000 };
    const mochi_type *ints = &mochi_i64__type;
    mochi_list *one = mochi_list_range(0, 1, 1, 0), *list = mochi_list_range(0, TURNS, 1, 0);
    mochi_int moved = 0;
    for (size_t turn = 0; turn < TURNS; turn++) {
        const mochi_list *before = list;
        switch (pattern[turn % strlen(pattern)]) {
        case 'a': list = mochi_list_extend(ints, list, one); break;
        case 'p': list = mochi_list_prepend(ints, list, one); break;
        case '<': list = mochi_list_narrow(ints, list, 1, INT64_MAX); break;
        default: list = mochi_list_narrow(ints, list, 0, -1);
        }
        if (list != before) moved += list->length;
    }
    REQUIRE(moved < 5 * TURNS && list->capacity <= 8 * (list->length + 64));
    mochi_list_destroy(ints, list);
    mochi_list_destroy(ints, one);
    return true;
}

typedef struct {
    int key, origin, padding;
} Sortable;

static bool key_is_before(const void *a, const void *b) {
    return ((const Sortable *)a)->key < ((const Sortable *)b)->key;
}
static bool answers_at_random(const void *a, const void *b) { return a != b && pick(0, 2); }

static bool sorts(bool (*is_before)(const void *, const void *)) {
    for (int length = 0; length < MOST_ITEMS; length++) {
        Sortable items[MOST_ITEMS];
        bool is_seen[MOST_ITEMS] = {0};
        for (int i = 0; i < length; i++) items[i] = (Sortable){length % 3 ? (int)pick(0, 20) : i / 7, i, 0};
        mochi_sort(items, length, sizeof *items, is_before);
        for (int i = 0; i < length; i++) {
            REQUIRE(!is_seen[items[i].origin]);
            is_seen[items[i].origin] = true;
            if (i && is_before == key_is_before)
                REQUIRE(items[i - 1].key * MOST_ITEMS + items[i - 1].origin <
                        items[i].key * MOST_ITEMS + items[i].origin);
        }
    }
    return true;
}

static bool range_is(mochi_int from, mochi_int to, mochi_int step, mochi_int length, mochi_int last) {
    mochi_list *list = mochi_list_range(from, to, step, 0);
    bool is_right = list->length == length && (!length || MOCHI_ITEMS(mochi_int, list)[length - 1] == last);
    mochi_list_destroy(&mochi_i64__type, list);
    return is_right;
}

int main(void) {
    check_the_heap();
    mochi_random_seed(2);
    CHECK(lists_follow_model());
    const char *const patterns[] = {"a", "p", "ap", "a<", "p>", "<", ">", "a>", "p<", "aap<"};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) CHECK(moves_are_amortised(patterns[i]));
    CHECK(sorts(key_is_before));
    CHECK(sorts(answers_at_random));
    CHECK(range_is(0, 10, 3, 4, 9) && range_is(5, 0, -2, 3, 1) && range_is(5, 5, 1, 0, 0));
    CHECK(range_is(INT64_MIN, INT64_MAX, INT64_MAX, 3, INT64_MAX - 1));
    return runtime_summary();
}
