// What lowering calls for the intrinsics.
#ifndef MOCHI_BUILTINS_H
#define MOCHI_BUILTINS_H

#include "mochi/list.h"
#include "mochi/map.h"

// Each writes one argument of `print` and then the character `after`, a space or a line end.
void mochi_print_int(mochi_int value, mochi_int after);
void mochi_print_float(double value, mochi_int after);
void mochi_print_str(mochi_str value, mochi_int after);
void mochi_print_value(const mochi_type *type, const void *value, mochi_int after);

mochi_str mochi_str_of_int(mochi_int value);
mochi_str mochi_str_of_float(double value);
mochi_str mochi_str_of(const mochi_type *type, const void *value);

// Keys and values are in ascending order of key, or for an omap in insertion order; rows always in insertion order.
mochi_list *mochi_map_keys(const mochi_type *type, mochi_map *map);
mochi_list *mochi_map_values(const mochi_type *type, mochi_map *map);
mochi_list *mochi_map_rows(const mochi_type *type, mochi_map *map);

double mochi_float_remainder(double a, double b);

#endif
