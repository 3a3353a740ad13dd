// The primitives of `load`, `save` and JSON. Each format has its own, so that a program links only what it uses.
#ifndef MOCHI_DATA_H
#define MOCHI_DATA_H

#include "mochi/str.h"
#include "mochi/type.h"

// The path "-" is standard input or output. The options are a record, a map with string keys, or unit.
// A `type` that is a list takes every row, `any` takes whatever the file holds, and any other takes the only row.
typedef void mochi_loader(const mochi_type *type, const mochi_type *options_type, mochi_str path, const void *options,
                          void *result, mochi_site site);
typedef void mochi_saver(const mochi_type *type, const mochi_type *options_type, const void *value, mochi_str path,
                         const void *options, mochi_site site);

mochi_loader mochi_load; // picks the format at run time
mochi_loader mochi_load_csv;
mochi_loader mochi_load_nested_csv; // also reads lists, maps and records, as JSON in a cell
mochi_loader mochi_load_json;
mochi_loader mochi_load_yaml;

mochi_saver mochi_save;
mochi_saver mochi_save_csv;
mochi_saver mochi_save_json;
mochi_saver mochi_save_yaml;

// What JSON cannot hold, such as a function or NaN, is MOCHI_ERR_TYPE.
mochi_str mochi_to_json(const mochi_type *type, const void *value, mochi_site site);
void mochi_print_json(const mochi_type *type, const void *value, mochi_site site);
void mochi_parse_json(const mochi_type *type, mochi_str text, void *result, mochi_site site);

#endif
