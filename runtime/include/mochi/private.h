// What the core of the runtime shares among its own files.
#ifndef MOCHI_PRIVATE_H
#define MOCHI_PRIVATE_H

#include "mochi/internal.h"

// The process.
enum { MOCHI_STATUS_FAILED = 1, MOCHI_STATUS_EXHAUSTED = 70, MOCHI_STATUS_MOST = 125 };

extern const mochi_program *mochi_running;
void mochi_run_on_large_stack(void (*run)(void));
void mochi_print_call_chain(void);
int mochi_run_tests(const mochi_test *tests); // gives the exit status
void mochi_finish(void);                      // what follows the last statement, or a test
void mochi_forget_exit_actions(void);         // in a forked child, for they are the parent's
void mochi_write_error(const char *text);     // allocates nothing
bool mochi_now_seed(mochi_int *seed);         // from MOCHI_NOW_SEED, if that is set

// Objects of MOCHI_HUGE_SIZE bytes or more. Each gives null when memory has run out.
enum { MOCHI_HUGE_SIZE = 2 << 20 };
void *mochi_huge_alloc(size_t size);
void mochi_huge_free(void *object, size_t size);
void *mochi_huge_resize(void *object, size_t old_size, size_t new_size);

// The checked heap.
extern mochi_int mochi_live_buffers;
void mochi_heap_check_start(void);
void *mochi_heap_check_alloc(size_t size);
void mochi_heap_check_free(void *object, size_t size);
void mochi_heap_check_finish(void);

// After a failed read or write: whether to try again, having waited for `events` on a descriptor that does not block.
bool mochi_should_retry(int descriptor, short events);
mochi_int mochi_read_block(int descriptor, mochi_buffer *buffer); // the bytes added: 0 at the end, -1 on failure

// Slices.
typedef struct {
    mochi_int from, to;
} mochi_bounds;

MOCHI_HELPER mochi_int mochi_clamp_bound(mochi_int bound, mochi_int length) {
    if (bound < 0) bound += length;
    return bound < 0 ? 0 : bound > length ? length : bound;
}

MOCHI_HELPER mochi_bounds mochi_clamp_bounds(mochi_int from, mochi_int to, mochi_int length) {
    mochi_bounds bounds = {mochi_clamp_bound(from, length), mochi_clamp_bound(to, length)};
    return bounds.to < bounds.from ? (mochi_bounds){bounds.from, bounds.from} : bounds;
}

MOCHI_HELPER size_t mochi_smaller(size_t a, size_t b) { return a < b ? a : b; }

void mochi_list_retain_items(const mochi_type *element, const void *items, mochi_int count);
mochi_list *mochi_map_order_by_key(const mochi_type *type, const mochi_map *map); // of an omap too

MOCHI_HELPER bool mochi_map_key_is_int(const mochi_type *key) {
    return key->kind == MOCHI_INT || key->kind == MOCHI_TIME || key->kind == MOCHI_DURATION;
}

#define MOCHI_FIRST_MULTIPLIER 0x9E3779B97F4A7C15
uint64_t mochi_map_multiplier(const mochi_type *type, const mochi_map *map, size_t capacity); // for its next table

// Strings.
mochi_str mochi_str_from_counted(const char *bytes, size_t size, size_t length); // valid, of `length` code points
// A string for the caller to fill in through *bytes, which may point into *result.
void mochi_str_make(mochi_str *result, uint64_t size, uint64_t length, char **bytes);
size_t mochi_str_byte_of(mochi_str s, mochi_int index);
#define MOCHI_HAS_MILESTONES UINT32_MAX // as a text's cursor_index; see str_index.c
size_t mochi_utf8_length(const char *bytes, size_t size);
MOCHI_HELPER bool mochi_utf8_continues(char byte) { return (byte & 0xC0) == 0x80; }
bool mochi_is_white_space(uint32_t code_point);

// The digits of `value`, written backwards from `end`. Returns where they start.
char *mochi_digits_before(char *end, uint64_t value);

// value = digits * 10^exponent, with the fewest digits that read back as a finite, positive float.
typedef struct {
    uint64_t digits;
    int exponent;
} mochi_float_digits;
mochi_float_digits mochi_shortest_decimal(double value);

// Views. Equal views have equal hashes, whatever their types.
// The bytes may be those of the integer in a mochi_value, so they are copied out rather than cast.
#define MOCHI_READ(T, view)                                                                                            \
    ({                                                                                                                 \
        T read_value;                                                                                                  \
        __builtin_memcpy(&read_value, (view).at, sizeof read_value);                                                   \
        read_value;                                                                                                    \
    })

MOCHI_HELPER bool mochi_is_kind(mochi_view view, mochi_kind kind) { return view.type && view.type->kind == kind; }
MOCHI_HELPER bool mochi_is_among(mochi_view view, mochi_kind first, mochi_kind last) {
    return view.type && view.type->kind >= first && view.type->kind <= last;
}
MOCHI_HELPER bool mochi_is_number(mochi_view view) { return mochi_is_among(view, MOCHI_INT, MOCHI_BIGRAT); }
MOCHI_HELPER bool mochi_is_map(mochi_view view) { return mochi_is_among(view, MOCHI_MAP, MOCHI_OMAP); }
MOCHI_HELPER bool mochi_is_table(mochi_view view) { return mochi_is_among(view, MOCHI_MAP, MOCHI_SET); }
MOCHI_HELPER bool mochi_is_record(mochi_view view) {
    return mochi_is_among(view, MOCHI_RECORD, MOCHI_ANONYMOUS_RECORD);
}
MOCHI_HELPER bool mochi_is_nan(mochi_view view) {
    return mochi_is_kind(view, MOCHI_FLOAT) && __builtin_isnan(MOCHI_READ(double, view));
}

mochi_view mochi_view_field(const mochi_field *field, const void *base);
mochi_view mochi_view_item(mochi_view list, mochi_int index);
mochi_view mochi_view_key(mochi_view table, mochi_int slot);
mochi_view mochi_view_value(mochi_view map, mochi_int slot);
mochi_value mochi_any_of_view(mochi_view view);
const char *mochi_view_type_name(mochi_view view);
bool mochi_same_declaration(const mochi_type *a, const mochi_type *b); // such as Pair<int, int> and Pair<any, any>

bool mochi_view_equal(mochi_view a, mochi_view b);
mochi_int mochi_view_compare(mochi_view a, mochi_view b);
bool mochi_views_are_kin(mochi_view a, mochi_view b); // whether `<` applies to them

// Converts without narrowing, and raises when it cannot. `result` is then a hole.
bool mochi_view_convert(mochi_view from, const mochi_type *to, void *result, mochi_site site);
// Raises nothing: is false unless `to` has a value equal to `from`.
bool mochi_view_convert_exactly(mochi_view from, const mochi_type *to, void *result);
mochi_value mochi_record_as_map(mochi_view record); // a map<string, any>

mochi_int mochi_table_find_view(mochi_view table, mochi_view key); // for a key of any type
// The element of a list at an index from 0, or the value of a map for a string key; null in every other case.
MOCHI_HELPER void *mochi_any_usual_place(mochi_value collection, mochi_value key) {
    const mochi_type *type = collection.type;
    if (!type) return NULL;
    if (type->kind == MOCHI_LIST && key.type == &mochi_i64__type) {
        const mochi_list *list = (const mochi_list *)(uintptr_t)collection.bits;
        return key.bits < (uint64_t)list->length ? mochi_list_item(type->element, list, (mochi_int)key.bits) : NULL;
    }
    if (type->kind != MOCHI_MAP || type->key != &mochi_str__type || key.type != type->key) return NULL;
    const mochi_map *map = (const mochi_map *)(uintptr_t)collection.bits;
    mochi_int slot = mochi_map_find_str(map, key.bits, type->slot_size);
    return slot < 0 ? NULL : mochi_map_slot(type, map, slot) + type->value_offset;
}

// The index into a list or string that `key` means, or -1. A miss raises unless it is allowed.
mochi_int mochi_any_position(mochi_value sequence, mochi_value key, bool may_miss, mochi_site site);
// The field of a record, or of the variant that a sum type holds, with where the fields start; or null.
const mochi_field *mochi_view_field_named(mochi_view view, mochi_str name, const char **base);

MOCHI_COLD void mochi_raise_cannot(const char *action, mochi_view view, mochi_site site); // "cannot ACTION VALUE"
MOCHI_COLD void mochi_raise_no_member(mochi_view view, mochi_view key, mochi_site site);
MOCHI_COLD void mochi_raise_bad_text(const char *type_name, mochi_str text, mochi_site site);
void mochi_format_brief(mochi_buffer *buffer, mochi_view view);     // cut short, for messages
void mochi_format_described(mochi_buffer *buffer, mochi_view view); // the same after its type's name

// The general shapes that have no public name.
extern const mochi_type mochi_omap_of_any, mochi_set_of_any;

MOCHI_HELPER bool mochi_big_is_small(mochi_int value) { return value >= INT64_MIN / 2 && value <= INT64_MAX / 2; }

struct mochi_exact {
    void (*format)(mochi_buffer *buffer, uint64_t number);
    bool (*scan)(mochi_kind kind, const char *bytes, size_t size, uint64_t *result);
    uint64_t (*hash)(uint64_t number);
    int (*compare)(mochi_view a, mochi_view b);                    // any two numbers but NaN
    bool (*convert)(mochi_view from, mochi_kind to, void *result); // false when `to` cannot hold it
    uint64_t (*arithmetic)(mochi_kind kind, uint64_t left, mochi_int symbol, uint64_t right, mochi_site site);
};

#endif
