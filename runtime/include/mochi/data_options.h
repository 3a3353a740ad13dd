// The formats and options of `load` and `save`. The checker applies these rules to what it can see, and the runtime
// to the rest.
#ifndef MOCHI_DATA_OPTIONS_H
#define MOCHI_DATA_OPTIONS_H

#include "mochi/type.h"

typedef enum {
    MOCHI_FORMAT_CSV,
    MOCHI_FORMAT_TSV,
    MOCHI_FORMAT_JSON,
    MOCHI_FORMAT_JSONL,
    MOCHI_FORMAT_YAML,
    MOCHI_FORMAT_UNKNOWN, // the name does not say
} mochi_data_format;

typedef enum {
    MOCHI_OPTION_FORMAT,
    MOCHI_OPTION_ENCODING,
    MOCHI_OPTION_HEADER,
    MOCHI_OPTION_DELIMITER,
    MOCHI_OPTION_DECIMAL,
    MOCHI_OPTION_DATES,
    MOCHI_OPTION_SKIP,
    MOCHI_OPTION_TOTALS,
    MOCHI_OPTION_NOTES,
    MOCHI_OPTION_ESCAPE_FORMULAS,
    MOCHI_OPTION_SORT_KEYS,
    MOCHI_OPTION_COUNT
} mochi_option;

typedef struct {
    const char *name;
    mochi_kind kind;        // string, bool or int
    const char *expected;   // the values that it takes, for messages
    const char *choices[7]; // ended by null; none at all when it takes other text
    bool is_for_loading;    // and not for saving
    bool is_for_saving;     // and not for loading
    bool is_for_tables;     // and not for JSON or YAML
} mochi_option_rule;

extern const mochi_option_rule mochi_option_rules[MOCHI_OPTION_COUNT];

// Each gives -1 for what it does not know.
int mochi_option_named(const char *name, size_t size);
// The text as a number: the position of a choice, which for a format is a mochi_data_format, or a delimiter's byte.
int mochi_option_choice(mochi_option option, const char *text, size_t size);

bool mochi_path_is_gzip(const char *path, size_t size);
mochi_data_format mochi_format_of_path(const char *path, size_t size); // by the extension, before any ".gz"

#endif
