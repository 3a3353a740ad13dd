// The primitives of `load`, `save` and JSON.
#ifndef MOCHI_DATA_H
#define MOCHI_DATA_H

#include "mochi/list.h"
#include "mochi/str.h"
#include "mochi/type.h"

// The readers or the writers that one `load` or `save` may need, each as an address or 0. A program names only those
// that its path and options can call for, and so links no others.
typedef struct {
    mochi_int table, json, yaml, gzip;
} mochi_data_kit;

mochi_int mochi_table_reader(void), mochi_json_reader(void), mochi_yaml_reader(void);
mochi_int mochi_nested_table_reader(void); // also reads lists, maps and records, as JSON in a cell
mochi_int mochi_table_writer(void), mochi_json_writer(void), mochi_yaml_writer(void);
mochi_int mochi_gzip_codec(void);
// For a path that is known only at run time. A build that lacks the library makes these 0.
mochi_int mochi_optional_yaml_reader(void);
mochi_int mochi_optional_yaml_writer(void);
mochi_int mochi_optional_gzip_codec(void);

// The path "-" is standard input or output. The options are a record, a map with string keys, or unit.
// A `type` of `any` takes whatever the file holds, and any other takes the only row.
void mochi_load_value(const mochi_type *type, const mochi_type *options_type, mochi_str path, const void *options,
                      const void *kit, void *result, mochi_site site);
mochi_list *mochi_load_rows(const mochi_type *row, const mochi_type *options_type, mochi_str path, const void *options,
                            const void *kit, mochi_site site);
void mochi_save(const mochi_type *type, const mochi_type *options_type, const void *value, mochi_str path,
                const void *options, const void *kit, mochi_site site);

// The same rows, one at a time, through a handle. With `checks_first`, opening finds every error of the file.
mochi_closure mochi_rows_open(const mochi_type *row, const mochi_type *options_type, mochi_str path,
                              const void *options, const void *kit, bool checks_first, mochi_site site);
bool mochi_rows_advance(mochi_closure rows, mochi_site site);
void mochi_rows_take(const mochi_type *row, mochi_closure rows, void *result);

// What JSON cannot hold, such as a function or NaN, is MOCHI_ERR_TYPE.
mochi_str mochi_to_json(const mochi_type *type, const void *value, mochi_site site);
void mochi_print_json(const mochi_type *type, const void *value, mochi_site site);
void mochi_parse_json(const mochi_type *type, mochi_str text, void *result, mochi_site site);

#endif
