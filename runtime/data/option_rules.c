#include "mochi/data_options.h"

#include "options.h"

const mochi_option_rule mochi_option_rules[MOCHI_OPTION_COUNT] = {
    [MOCHI_OPTION_FORMAT] = {"format", MOCHI_STRING, "\"csv\", \"tsv\", \"json\", \"jsonl\" or \"yaml\"",
                             .choices = {"csv", "tsv", "json", "jsonl", "yaml"}},
    [MOCHI_OPTION_ENCODING] = {"encoding", MOCHI_STRING, .expected = "the name of an encoding, such as \"utf-16\""},
    [MOCHI_OPTION_HEADER] = {"header", MOCHI_BOOL, "true or false", .is_for_tables = true},
    [MOCHI_OPTION_DELIMITER] = {"delimiter", MOCHI_STRING,
                                "one ASCII character other than a letter, a digit, a quote or a line end",
                                .is_for_tables = true},
    [MOCHI_OPTION_DECIMAL] = {"decimal", MOCHI_STRING, "\".\" or \",\"", .choices = {".", ","}},
    [MOCHI_OPTION_DATES] = {"dates",
                            MOCHI_STRING,
                            "\"dmy\", \"mdy\", \"ymd\", \"excel\", \"unix\" or \"unix_ms\"",
                            {"dmy", "mdy", "ymd", "excel", "unix", "unix_ms"},
                            .is_for_loading = true},
    [MOCHI_OPTION_SKIP] = {"skip", MOCHI_INT, "a number of lines, 0 or more", .is_for_loading = true,
                           .is_for_tables = true},
    [MOCHI_OPTION_TOTALS] = {"totals",
                             MOCHI_STRING,
                             "\"skip\" or \"keep\"",
                             {"skip", "keep"},
                             .is_for_loading = true,
                             .is_for_tables = true},
    [MOCHI_OPTION_NOTES] = {"notes",
                            MOCHI_STRING,
                            "\"skip\" or \"keep\"",
                            {"skip", "keep"},
                            .is_for_loading = true,
                            .is_for_tables = true},
    [MOCHI_OPTION_SORT_KEYS] = {"sort_keys", MOCHI_BOOL, "true or false", .is_for_saving = true},
    [MOCHI_OPTION_ESCAPE_FORMULAS] = {"escape_formulas", MOCHI_BOOL, "true or false", .is_for_tables = true},
};

int mochi_option_named(const char *name, size_t size) {
    for (int option = 0; option < MOCHI_OPTION_COUNT; option++)
        if (mochi_slice_is((mochi_slice){name, size}, mochi_option_rules[option].name)) return option;
    return -1;
}

static int option_delimiter(mochi_slice text) {
    if (text.size != 1) return -1;
    unsigned char c = text.bytes[0];
    bool is_text = c >= 0x80 || mochi_byte_is_letter((char)c) || mochi_byte_is_digit((char)c);
    return is_text || !c || c == '"' || c == '\r' || c == '\n' ? -1 : c;
}

// iconv gives `/` a meaning: "ascii//IGNORE" would drop characters silently.
static int option_encoding(mochi_slice text) {
    return text.size && !mochi_slice_has(text, '/') && !mochi_slice_has(text, '\0') ? 0 : -1;
}

int mochi_option_choice(mochi_option option, const char *text, size_t size) {
    mochi_slice given = {text, size};
    if (option == MOCHI_OPTION_DELIMITER) return option_delimiter(given);
    if (option == MOCHI_OPTION_ENCODING) return option_encoding(given);
    if (option == MOCHI_OPTION_FORMAT && mochi_slice_is_among(given, "yml")) return MOCHI_FORMAT_YAML;
    if (option == MOCHI_OPTION_FORMAT && mochi_slice_is_among(given, "ndjson")) return MOCHI_FORMAT_JSONL;
    for (int choice = 0; mochi_option_rules[option].choices[choice]; choice++)
        if (mochi_slice_is_among(given, mochi_option_rules[option].choices[choice])) return choice;
    return -1;
}

mochi_slice mochi_extension_of(mochi_slice path) {
    size_t start = path.size;
    while (start && path.bytes[start - 1] != '.' && path.bytes[start - 1] != '/') start--;
    bool has_one = start && path.bytes[start - 1] == '.';
    return mochi_slice_between(has_one ? path.bytes + start : mochi_slice_end(path), mochi_slice_end(path));
}

bool mochi_path_is_gzip(const char *path, size_t size) {
    return mochi_slice_is_among(mochi_extension_of((mochi_slice){path, size}), "gz");
}

mochi_slice mochi_inner_extension_of(mochi_slice path) {
    if (mochi_path_is_gzip(path.bytes, path.size)) path.size -= strlen(".gz");
    return mochi_extension_of(path);
}

mochi_data_format mochi_format_of_path(const char *path, size_t size) {
    mochi_slice extension = mochi_inner_extension_of((mochi_slice){path, size});
    int format = mochi_option_choice(MOCHI_OPTION_FORMAT, extension.bytes, extension.size);
    return format < 0 ? MOCHI_FORMAT_UNKNOWN : (mochi_data_format)format;
}
