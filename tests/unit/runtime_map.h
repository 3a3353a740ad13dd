// Maps and sets against a model, for each way of testing a group of control bytes.
#ifndef MOCHI_TESTS_UNIT_RUNTIME_MAP_H
#define MOCHI_TESTS_UNIT_RUNTIME_MAP_H

#include "runtime.h"

enum { MOST_KEYS = 600, STEPS = 12000 };

typedef struct {
    mochi_int key;
    mochi_str value;
    uint64_t order;
} IntSlot;

static const mochi_type int_map = {.kind = MOCHI_MAP,
                                   .key = &mochi_i64__type,
                                   .element = &mochi_str__type,
                                   .slot_size = sizeof(IntSlot),
                                   .value_offset = offsetof(IntSlot, value),
                                   .order_offset = offsetof(IntSlot, order)};
static const mochi_type int_set = {.kind = MOCHI_SET, .key = &mochi_i64__type, .slot_size = sizeof(mochi_int)};
static const mochi_type str_set = {.kind = MOCHI_SET, .key = &mochi_str__type, .slot_size = sizeof(mochi_str)};

// Indexed by key. `added` is the step at which the key came in, or 0 while it is absent.
typedef struct {
    mochi_int value[MOST_KEYS], added[MOST_KEYS], length;
} Model;

static bool map_matches(mochi_map *map, const Model *model) {
    REQUIRE(map->length == model->length);
    mochi_list *keys = mochi_map_keys(&int_map, map), *rows = mochi_map_rows(&int_map, map);
    mochi_list *values = mochi_map_values(&int_map, map);
    for (mochi_int key = 0, rank = 0; key < MOST_KEYS; key++) {
        REQUIRE((mochi_map_find_int(map, key, sizeof(IntSlot)) >= 0) == (model->added[key] > 0));
        if (!model->added[key]) continue;
        REQUIRE(MOCHI_ITEMS(mochi_int, keys)[rank] == key);
        REQUIRE(is_counted_text(MOCHI_ITEMS(mochi_str, values)[rank++], model->value[key]));
    }
    for (mochi_int i = 0, latest = 0; i < rows->length; i++) {
        REQUIRE(model->added[MOCHI_ITEMS(mochi_int, rows)[i]] > latest);
        latest = model->added[MOCHI_ITEMS(mochi_int, rows)[i]];
    }
    mochi_list_destroy(&mochi_i64__type, keys);
    mochi_list_destroy(&mochi_i64__type, rows);
    mochi_list_destroy(&mochi_str__type, values);
    return true;
}

// Phases of mostly insertion and mostly removal take the table through growth, tombstones and shrinking, while a
// snapshot shares it.
static bool map_follows_model(mochi_int key_count) {
    Model model = {0}, snapshot_model = {0};
    mochi_map *map = &mochi_empty_map, *snapshot = map;
    for (mochi_int step = 1; step <= STEPS; step++) {
        mochi_int key = pick(0, key_count);
        if (pick(0, 100) < (step / 3000 % 2 ? 2 : 70)) {
            *(mochi_str *)mochi_map_put(&int_map, &map, &key) = counted_text(model.value[key] = step);
            if (!model.added[key]) model.added[key] = step, model.length++;
        } else {
            mochi_map_remove(&int_map, &map, &key);
            if (model.added[key]) model.added[key] = 0, model.length--;
        }
        if (pick(0, 100)) continue;
        REQUIRE(map_matches(map, &model) && map_matches(snapshot, &snapshot_model));
        MOCHI_RETAIN(map);
        MOCHI_MAP_RELEASE(snapshot, &int_map);
        snapshot = map;
        snapshot_model = model;
    }
    MOCHI_MAP_RELEASE(snapshot, &int_map);
    MOCHI_MAP_RELEASE(map, &int_map);
    return true;
}

static bool set_follows_model(void) {
    bool model[MOST_KEYS] = {0};
    mochi_map *set = &mochi_empty_map;
    for (int step = 0; step < STEPS; step++) {
        mochi_int number = pick(0, MOST_KEYS);
        mochi_str key = number % 2 ? counted_text(number) : mochi_str_of_int(number);
        REQUIRE((mochi_map_find_str(set, key, sizeof key) >= 0) == model[number]);
        if (model[number])
            mochi_map_remove(&str_set, &set, &key);
        else
            mochi_map_insert(&str_set, &set, &key);
        model[number] = !model[number];
        mochi_str_release(key);
    }
    MOCHI_MAP_RELEASE(set, &str_set);
    return true;
}

static bool sliding_window_stays_small(void) {
    mochi_map *set = &mochi_empty_map;
    for (mochi_int key = 0; key < 200000; key++) {
        mochi_int oldest = key - 100;
        mochi_map_insert(&int_set, &set, &key);
        mochi_map_remove(&int_set, &set, &oldest);
        REQUIRE(set->mask < 512);
    }
    REQUIRE(set->length == 100);
    MOCHI_MAP_RELEASE(set, &int_set);
    return true;
}

// The groups that a search for an absent key looks at.
static int groups_searched(const mochi_map *map, uint64_t key) {
    size_t position = (size_t)(mochi_map_spread(map, key) >> MOCHI_TAG_BITS);
    int groups = 1;
    for (; !mochi_group_empty(mochi_group_at(map->control + position)); groups++)
        position = (position + (size_t)groups * MOCHI_GROUP_SIZE) & map->mask;
    return groups;
}

// The table ends up three quarters full. Searches are for the keys that would come next.
static bool progression_spreads(uint64_t stride) {
    enum { COUNT = 3072 };
    mochi_map *set = &mochi_empty_map;
    for (uint64_t i = 0; i < COUNT; i++) mochi_map_put(&int_set, &set, &(uint64_t){i * stride});
    int groups = 0;
    for (uint64_t i = 0; i < COUNT; i++) groups += groups_searched(set, (COUNT + i) * stride);
    MOCHI_MAP_RELEASE(set, &int_set);
    REQUIRE(groups < 4 * COUNT);
    return true;
}

static bool patterned_keys_spread(void) {
    for (int shift = 0; shift < 64; shift++)
        REQUIRE(progression_spreads((uint64_t)1 << shift) && progression_spreads(((uint64_t)1 << shift) + 1));
    for (uint64_t power = 10; power < UINT64_MAX / 10; power *= 10) REQUIRE(progression_spreads(power));
    for (uint64_t a = 1, b = 2; b < UINT64_MAX / 2; b += a, a = b - a) REQUIRE(progression_spreads(b));
    return true;
}

static bool progression_lies_in_order(uint64_t first, uint64_t stride) {
    enum { COUNT = 3000 };
    mochi_map *set = &mochi_empty_map;
    for (uint64_t i = 0; i < COUNT; i++) mochi_map_put(&int_set, &set, &(uint64_t){first + i * stride});
    for (uint64_t i = 1; i < COUNT; i++) {
        mochi_int before = mochi_map_find_int(set, (mochi_int)(first + (i - 1) * stride), sizeof first);
        size_t gap =
            (size_t)(mochi_map_find_int(set, (mochi_int)(first + i * stride), sizeof first) - before) & set->mask;
        REQUIRE(gap == 1 || gap == 2);
    }
    MOCHI_MAP_RELEASE(set, &int_set);
    return true;
}

// A table that was laid out for one progression gets the keys of another, which fall on the same slots.
static bool second_progression_spreads(uint64_t first) {
    enum { COUNT = 1800 };
    mochi_map *set = &mochi_empty_map;
    for (uint64_t i = 0; i < COUNT; i++) mochi_map_put(&int_set, &set, &i);
    for (uint64_t i = 0; i < COUNT - 100; i++) mochi_map_put(&int_set, &set, &(uint64_t){first + i});
    int groups = 0;
    for (uint64_t i = 0; i < COUNT; i++) groups += groups_searched(set, i * 3 + COUNT);
    MOCHI_MAP_RELEASE(set, &int_set);
    REQUIRE(groups < 8 * COUNT);
    return true;
}

static int test_maps(void) {
    check_the_heap();
    mochi_random_seed(1);
    const mochi_int key_counts[] = {3, 7, 14, 30, 120, MOST_KEYS};
    for (size_t i = 0; i < sizeof key_counts / sizeof *key_counts; i++) CHECK(map_follows_model(key_counts[i]));
    CHECK(set_follows_model());
    CHECK(sliding_window_stays_small());
    CHECK(patterned_keys_spread());
    const uint64_t strides[] = {1, 2, 10, 7919, 86400};
    for (size_t i = 0; i < sizeof strides / sizeof *strides; i++)
        CHECK(progression_lies_in_order(-(uint64_t)1000, strides[i]));
    for (uint64_t first = 3000; first < 9000; first += 700) CHECK(second_progression_spreads(first));
    return runtime_summary();
}

#endif
