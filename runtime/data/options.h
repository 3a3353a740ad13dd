// The options of one `load` or `save`, taken from the value after `with`.
#ifndef MOCHI_DATA_OPTION_VALUES_H
#define MOCHI_DATA_OPTION_VALUES_H

#include "../any/view.h"
#include "mochi/data_options.h"
#include "slice.h"

// After the first, the values of each are in the order of its option's choices.
typedef enum { MOCHI_DECIMAL_UNSET, MOCHI_DECIMAL_POINT, MOCHI_DECIMAL_COMMA } mochi_decimal_mark;
typedef enum { MOCHI_ROWS_UNSET, MOCHI_ROWS_SKIP, MOCHI_ROWS_KEEP } mochi_odd_rows;
typedef enum {
    MOCHI_DATES_UNSET,
    MOCHI_DATES_DMY,
    MOCHI_DATES_MDY,
    MOCHI_DATES_YMD,
    MOCHI_DATES_EXCEL,
    MOCHI_DATES_UNIX,
    MOCHI_DATES_UNIX_MS,
} mochi_dates;

// All zero is the default.
typedef struct {
    mochi_data_format format;
    bool is_format_set, is_gzip, is_standard_stream;
    char encoding[48];
    bool is_header_set, has_header;
    char delimiter;
    mochi_decimal_mark decimal;
    mochi_dates dates;
    bool is_skip_set;
    mochi_int skip;
    mochi_odd_rows totals, notes;
    bool keeps_formulas, keeps_key_order;
} mochi_options;

// Raises MOCHI_ERR_TYPE and is false for an option that is unknown or wrong.
bool mochi_options_read(mochi_options *options, mochi_view given, mochi_str path, mochi_site site);

// Both are empty for a name without one. The second looks past a last ".gz".
mochi_slice mochi_extension_of(mochi_slice path);
mochi_slice mochi_inner_extension_of(mochi_slice path);

// The name that iconv has for the encoding, or null for UTF-8. `has_mark` is whether writing starts with U+FEFF.
const char *mochi_options_encoding(const mochi_options *options, bool *has_mark);

#endif
