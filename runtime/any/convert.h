// Converting a view to another type.
#ifndef MOCHI_ANY_CONVERT_H
#define MOCHI_ANY_CONVERT_H

#include "mochi/mochi.h"
#include "view.h"

// Converts without narrowing, and raises when it cannot. `result` is then a hole.
bool mochi_view_convert(mochi_view from, const mochi_type *to, void *result, mochi_site site);
// Raises nothing: is false unless `to` has a value equal to `from`.
bool mochi_view_convert_exactly(mochi_view from, const mochi_type *to, void *result);
mochi_value mochi_record_as_map(mochi_view record); // a map<string, any>

#endif
