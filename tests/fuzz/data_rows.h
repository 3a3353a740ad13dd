// What the fuzzers of `load` share. Whatever loads as records must save, and then load as the same records.
#ifndef MOCHI_TESTS_DATA_ROWS_H
#define MOCHI_TESTS_DATA_ROWS_H

#include "../../runtime/any/view.h"
#include "../../runtime/collections/lists.h"
#include "../../runtime/core/state.h"
#include "../../runtime/core/values.h"
#include "../../runtime/host/streams.h"
#include "../../runtime/text/format.h"
#include "../../runtime/text/strings.h"
#include "mochi/data.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    uint32_t tag;
    uint64_t value;
} Optional;

// The columns of the files in fixtures/data, so that those get past the header.
typedef struct {
    mochi_int id;
    mochi_str item;
    Optional price, note, paid, day, wait, tags;
} Sale;

static void retain_sale(const void *value);
static void release_sale(const void *value);
static void retain_list(const void *value) { MOCHI_RETAIN(*(mochi_list *const *)value); }
static void release_tags(const void *value) { mochi_list_release(*(mochi_list *const *)value, &mochi_str__type); }

static const mochi_type tags_type = {MOCHI_LIST,  sizeof(void *), "list<string>",
                                     retain_list, release_tags,   .element = &mochi_str__type};

#define OPTIONAL_TYPE(name, present)                                                                                   \
    static const mochi_field name##_value = {"value", &(present), offsetof(Optional, value)};                          \
    static const mochi_variant name##_variants[] = {{"none", 0, NULL}, {"some", 1, &name##_value}};                    \
    static const mochi_type name = {MOCHI_OPTIONAL,                                                                    \
                                    sizeof(Optional),                                                                  \
                                    #name,                                                                             \
                                    .count = 2,                                                                        \
                                    .variants = name##_variants,                                                       \
                                    .form = MOCHI_FORM_TAGGED,                                                         \
                                    .element = &(present)}
OPTIONAL_TYPE(optional_float, mochi_f64__type);
OPTIONAL_TYPE(optional_string, mochi_str__type);
OPTIONAL_TYPE(optional_bool, mochi_bool__type);
OPTIONAL_TYPE(optional_time, mochi_time__type);
OPTIONAL_TYPE(optional_duration, mochi_dur__type);
OPTIONAL_TYPE(optional_tags, tags_type);

static const mochi_field sale_fields[] = {
    {"id", &mochi_i64__type, offsetof(Sale, id)},       {"item", &mochi_str__type, offsetof(Sale, item)},
    {"price", &optional_float, offsetof(Sale, price)},  {"note", &optional_string, offsetof(Sale, note)},
    {"paid", &optional_bool, offsetof(Sale, paid)},     {"day", &optional_time, offsetof(Sale, day)},
    {"wait", &optional_duration, offsetof(Sale, wait)}, {"tags", &optional_tags, offsetof(Sale, tags)},
};
static const mochi_type sale_type = {
    MOCHI_RECORD,         sizeof(Sale), "Sale",
    retain_sale,          release_sale, .count = sizeof sale_fields / sizeof *sale_fields,
    .fields = sale_fields};

static void visit_sale(const Sale *sale, void (*visit)(const mochi_type *, const void *)) {
    visit(&mochi_str__type, &sale->item);
    visit(&mochi_str__type, &sale->note.value);
    visit(&tags_type, &sale->tags.value);
}
static void retain_sale(const void *value) { visit_sale(value, mochi_retain); }
static void release_sale(const void *value) { visit_sale(value, mochi_release); }
static void release_sales(const void *value) { mochi_list_release(*(mochi_list *const *)value, &sale_type); }

static const mochi_type sales_type = {MOCHI_LIST,  sizeof(void *), "list<Sale>",
                                      retain_list, release_sales,  .element = &sale_type};

static char scratch_path[] = "/tmp/mochi-fuzz-XXXXXX";

static void remove_scratch(void) { unlink(scratch_path); }

static void write_scratch(const char *bytes, size_t size) {
    static int descriptor;
    if (!descriptor) {
        descriptor = mkstemp(scratch_path);
        atexit(remove_scratch);
    }
    if (pwrite(descriptor, bytes, size, 0) != (ssize_t)size || ftruncate(descriptor, (off_t)size)) abort();
}

// Ends a `try`, and gives the code of its error or 0.
static int error_code(mochi_int saved) {
    if (!mochi_pending) {
        mochi_try_end(saved);
        return 0;
    }
    mochi_error *error = mochi_catch_begin(saved);
    int code = error->code;
    mochi_try_end(saved);
    MOCHI_ERROR_RELEASE(error);
    return code;
}

static const mochi_field format_field = {"format", &mochi_str__type, 0};
static const mochi_type options_type = {MOCHI_ANONYMOUS_RECORD, sizeof(mochi_str), "{format: string}", .count = 1,
                                        .fields = &format_field};

static bool load_scratch(const mochi_type *type, mochi_str format, void *result) {
    mochi_str path = mochi_str_from_text(scratch_path);
    mochi_int saved = mochi_try_begin();
    mochi_data_kit kit = {mochi_nested_table_reader(), mochi_json_reader(), mochi_yaml_reader(), mochi_gzip_codec()};
    if (type->kind == MOCHI_LIST)
        *(mochi_list **)result = mochi_load_rows(type->element, &options_type, path, &format, &kit, 0);
    else
        mochi_load_value(type, &options_type, path, &format, &kit, result, 0);
    mochi_str_release(path);
    int code = error_code(saved);
    if (code && code != MOCHI_ERR_PARSE) abort();
    return !code;
}

// Through the buffer of standard output, which a real file would make a hundred times as slow.
static bool save_scratch(const mochi_type *type, const void *value, mochi_str format) {
    mochi_int saved = mochi_try_begin();
    mochi_data_kit kit = {mochi_table_writer(), mochi_json_writer(), mochi_yaml_writer(), 0};
    mochi_save(type, &options_type, value, mochi_str_from_text("-"), &format, &kit, 0);
    bool is_saved = !error_code(saved) && mochi_task.output.size; // much text is flushed at once
    if (is_saved) write_scratch(mochi_task.output.bytes, mochi_task.output.size);
    mochi_task.output.size = 0;
    return is_saved;
}

// Compared as text, since NaN is not equal to itself.
static void require_same(const mochi_type *type, const void *before, const void *after) {
    mochi_buffer a = {0}, b = {0};
    mochi_format_value(&a, type, before, MOCHI_STYLE_NESTED);
    mochi_format_value(&b, type, after, MOCHI_STYLE_NESTED);
    if (a.size != b.size || __builtin_memcmp(a.bytes, b.bytes, a.size) != 0) {
        fprintf(stderr, "saved  %s\nloaded %s\n", mochi_buffer_text(&a), mochi_buffer_text(&b));
        abort();
    }
    mochi_buffer_free(&a);
    mochi_buffer_free(&b);
}

static void fuzz_format(const char *name, const uint8_t *data, size_t size) {
    mochi_str format = mochi_str_from_text(name); // short, and so not counted
    write_scratch((const char *)data, size);
    mochi_value untyped;
    bool has_untyped = load_scratch(&mochi_any__type, format, &untyped);
    mochi_list *sales, *again;
    if (load_scratch(&sales_type, format, &sales)) {
        if (save_scratch(&sales_type, &sales, format)) {
            if (!load_scratch(&sales_type, format, &again)) abort();
            require_same(&sales_type, &sales, &again);
            release_sales(&again);
        }
        release_sales(&sales);
    }
    if (!has_untyped) return;
    save_scratch(&mochi_any__type, &untyped, format);
    MOCHI_ANY_RELEASE(untyped);
}

#endif
