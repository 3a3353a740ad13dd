// Filling a typed field from a value that came without a type, as from a database or a command line.
#ifndef MOCHI_LIBRARY_FIELDS_H
#define MOCHI_LIBRARY_FIELDS_H

#include "../any/view.h"

// As `as` would, and a variant without fields by its name. Fills a hole, or raises and is false.
bool mochi_cast_loosely(mochi_value value, const mochi_type *type, void *result, mochi_site site);

#endif
