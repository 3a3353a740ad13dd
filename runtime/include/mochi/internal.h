// What the parts of the runtime share. Generated code does not see it.
//
// The whole runtime also compiles as one translation unit with a program, so a static name starts with its topic.
#ifndef MOCHI_INTERNAL_H
#define MOCHI_INTERNAL_H

#include "mochi/mochi.h"

#include <stdarg.h>

// Memory. Sizes are the caller's to remember, and nothing here returns null.
void *mochi_resize(void *object, size_t old_size, size_t new_size); // `object` may be null when `old_size` is 0
_Noreturn MOCHI_COLD void mochi_out_of_memory(void);

// Out of memory where it would overflow.
MOCHI_HELPER size_t mochi_array_size(size_t header, mochi_int count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow((uint64_t)count, size, &total) || __builtin_add_overflow(total, header, &total))
        mochi_out_of_memory();
    return total;
}

// Growable bytes. Starts as {0}.
typedef struct {
    char *bytes;
    size_t size, capacity;
} mochi_buffer;

char *mochi_buffer_room(mochi_buffer *buffer, size_t size); // where `size` more bytes fit; the caller counts them
void mochi_buffer_add(mochi_buffer *buffer, const void *bytes, size_t size);
void mochi_buffer_add_char(mochi_buffer *buffer, char c);
void mochi_buffer_add_text(mochi_buffer *buffer, const char *text);
void mochi_buffer_add_str(mochi_buffer *buffer, mochi_str s);
void mochi_buffer_add_code_point(mochi_buffer *buffer, uint32_t code_point); // U+FFFD for an invalid one
void mochi_buffer_add_format(mochi_buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void mochi_buffer_add_vformat(mochi_buffer *buffer, const char *format, va_list arguments) __attribute__((nonnull(2)));
const char *mochi_buffer_text(mochi_buffer *buffer);   // the bytes with a NUL after them
mochi_str mochi_buffer_into_str(mochi_buffer *buffer); // frees the buffer; invalid UTF-8 becomes U+FFFD
void mochi_buffer_free(mochi_buffer *buffer);

// Strings.
mochi_str mochi_str_from_text(const char *text);
mochi_str mochi_str_from_utf8(const char *bytes, size_t size); // of bytes known to be valid
bool mochi_str_is(mochi_str s, const char *text);
uint32_t mochi_utf8_next(const char **cursor); // decodes valid text and steps over it

// Values as text.
typedef enum {
    MOCHI_STYLE_PRINT,  // print(x)
    MOCHI_STYLE_NESTED, // an element of a printed list, with strings quoted; also for messages
    MOCHI_STYLE_STR,    // str(x)
} mochi_style;

void mochi_format_value(mochi_buffer *buffer, const mochi_type *type, const void *value, mochi_style style);
void mochi_format_quoted(mochi_buffer *buffer, mochi_str s);
void mochi_format_int(mochi_buffer *buffer, mochi_int value);
void mochi_format_float(mochi_buffer *buffer, double value);       // 3, 0.1, 1e+06, +Inf, NaN
void mochi_format_float_plain(mochi_buffer *buffer, double value); // 3, 0.1, 1000000, +Inf, NaN
void mochi_format_float_json(mochi_buffer *buffer, double value);  // plain from 1e-6 to below 1e21; finite values only
void mochi_format_time(mochi_buffer *buffer, mochi_time time);     // RFC 3339 in UTC
void mochi_format_duration(mochi_buffer *buffer, mochi_dur duration); // 1h2m3.5s

// Each is false unless all of the text is one value in range. None skips white space.
bool mochi_scan_int(const char *bytes, size_t size, int base, mochi_int *result);
bool mochi_scan_float(const char *bytes, size_t size, double *result);
bool mochi_scan_time(const char *bytes, size_t size, mochi_time *result);
bool mochi_scan_duration(const char *bytes, size_t size, mochi_dur *result);
// Into an int, float, bigint or bigrat.
bool mochi_scan_number(const mochi_type *type, const char *bytes, size_t size, void *result);

// Standard output: add to the buffer, then call mochi_output_written. A failed write ends the program.
extern mochi_buffer mochi_output;
void mochi_output_written(void);
void mochi_output_flush(void); // before starting a process, or calling code that prints by itself

// Each is false on failure, with errno set, and raises nothing.
bool mochi_write_all(int descriptor, const char *bytes, size_t size);
bool mochi_input_read_some(mochi_buffer *buffer); // what input() has read ahead, or else a block; none at the end
// Each raises MOCHI_ERR_FETCH and is false on failure. A failed write leaves an existing regular file as it was.
bool mochi_file_read(mochi_str path, mochi_buffer *buffer, mochi_site site);
bool mochi_file_write(mochi_str path, const char *bytes, size_t size, mochi_site site);

// Errors. Inside a `try` raising returns, so after a call that can raise, test mochi_pending.
void mochi_raise_buffer(mochi_site site, int code, mochi_buffer *message); // frees the message
// Runs when the program ends, however it does, short of a signal. The latest comes first.
void mochi_at_exit(void (*action)(void));
// Runs after the last statement, or after each test, and may raise. The latest comes first.
void mochi_at_finish(void (*action)(void));

// Described values. All zero bytes are a hole, so a half-built value can be released.
MOCHI_HELPER void mochi_retain(const mochi_type *type, const void *value) {
    if (type->retain) type->retain(value);
}

MOCHI_HELPER void mochi_release(const mochi_type *type, const void *value) {
    if (type->release) type->release(value);
}

// Copies and retains.
MOCHI_HELPER void mochi_copy(const mochi_type *type, void *to, const void *from) {
    mochi_move(to, from, type->size);
    mochi_retain(type, to);
}

void mochi_zero_value(const mochi_type *type, void *result); // 0, "", [], none, the first variant

// A value of any type at an address that someone else owns. `none` has a null type.
typedef struct {
    const mochi_type *type;
    const void *at;
} mochi_view;

typedef struct {
    uint32_t count;
    uint64_t bytes[];
} mochi_box;

// Looks through `any` and optionals: the result's type is neither.
mochi_view mochi_view_of(const mochi_type *type, const void *value);
mochi_value mochi_any_adopt(const mochi_type *type, void *value); // as mochi_any_from, but consumes the value

// Sum types and optionals. A variant's fields are at their offsets from the address returned.
uint32_t mochi_variant_index(const mochi_type *type, const void *value);
const char *mochi_variant_fields(const mochi_type *type, const void *value);
char *mochi_variant_make(const mochi_type *type, uint32_t index, void *result); // the fields are holes, to be filled
void *mochi_optional_make(const mochi_type *type, void *result);                // present: where its hole is
const mochi_field *mochi_field_named(const mochi_field *fields, uint32_t count, mochi_str name); // or null

// Where `value` keeps its bytes: in itself, or in its box.
MOCHI_HELPER mochi_view mochi_any_view(const mochi_value *value) {
    bool is_boxed = value->type && value->type->size > sizeof value->bits;
    return (mochi_view){value->type, is_boxed ? ((mochi_box *)(uintptr_t)value->bits)->bytes : &value->bits};
}

// Lists and maps start as &mochi_empty_list and &mochi_empty_map.
MOCHI_HELPER void *mochi_list_item(const mochi_type *element, const mochi_list *list, mochi_int index) {
    return (char *)list->items + index * element->size;
}

void *mochi_list_push_hole(const mochi_type *element, mochi_list **list);

// A slot starts with its key; the value is at type->value_offset.
MOCHI_HELPER char *mochi_map_slot(const mochi_type *type, const mochi_map *map, mochi_int slot) {
    return (char *)map->slots + slot * type->slot_size;
}

void *mochi_map_put(const mochi_type *type, mochi_map **map, const void *key); // the key's value, now a hole
// The next full slot after -1 or `slot`, or -1.
MOCHI_HELPER mochi_int mochi_map_next(const mochi_map *map, mochi_int slot) {
    while ((size_t)++slot <= map->mask)
        if (map->control[slot] < MOCHI_DELETED) return slot;
    return -1;
}

// A list<int> of the full slots: as printing visits them, or in insertion order where the type keeps that. The map
// may share it, so it is released, never changed.
mochi_list *mochi_map_order(const mochi_type *type, const mochi_map *map, bool by_insertion);

#endif
