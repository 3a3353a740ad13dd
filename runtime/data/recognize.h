// Which format a file has, when its name does not say.
#ifndef MOCHI_DATA_RECOGNIZE_H
#define MOCHI_DATA_RECOGNIZE_H

#include "options.h"

// These describe a format that `load` does not read, to follow "the file is", or give null.
const char *mochi_binary_format_of(mochi_slice start);
const char *mochi_foreign_format_of(mochi_slice start);

bool mochi_looks_like_json(mochi_slice start);

// For `save`: the format whose name this extension is, if that is none of ours; and whether it is a kind of JSON.
const char *mochi_foreign_format_named(mochi_slice extension);
bool mochi_names_json(mochi_slice extension);

#endif
