// A table may start with almost anything, so each test here asks for more than a header is likely to hold.
#include "recognize.h"

const char *mochi_binary_format_of(mochi_slice start) {
    static const struct {
        mochi_slice mark;
        const char *description;
    } formats[] = {
        {{"PK\3\4", 4}, "a zip archive or an .xlsx workbook; export the sheet as CSV"},
        {{"\xD0\xCF\x11\xE0", 4}, "an .xls workbook; export the sheet as CSV"},
        {{"\x1F\x8B", 2}, "compressed with gzip; end its name with .gz"},
        {{"\x28\xB5\x2F\xFD", 4}, "compressed with zstd; unpack it first"},
        {{"\xFD\x37zXZ", 5}, "compressed with xz; unpack it first"},
        {{"PAR1\x15", 5}, "Parquet; export it as CSV or JSON"},
        {{"ARROW1\0", 7}, "Arrow; export it as CSV or JSON"},
        {{"SQLite format 3", 16}, "an SQLite database; read it with std/sqlite"},
        {{"%PDF-", 5}, "a PDF document"},
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        mochi_slice mark = formats[i].mark;
        if (start.size >= mark.size && memcmp(start.bytes, mark.bytes, mark.size) == 0) return formats[i].description;
    }
    return NULL;
}

static bool recognize_take_one_of(mochi_slice *text, const char *bytes) {
    if (!text->size || !*text->bytes || !strchr(bytes, *text->bytes)) return false;
    *text = (mochi_slice){text->bytes + 1, text->size - 1};
    return true;
}

static void recognize_skip(mochi_slice *text, const char *bytes) {
    while (recognize_take_one_of(text, bytes)) continue;
}

static mochi_slice recognize_take_line(mochi_slice *text) {
    recognize_skip(text, " \t\r\n");
    mochi_slice line = {text->bytes, 0};
    while (line.size < text->size && line.bytes[line.size] != '\n' && line.bytes[line.size] != '\r') line.size++;
    *text = mochi_slice_between(mochi_slice_end(line), mochi_slice_end(*text));
    return mochi_slice_trim(line);
}

static mochi_slice recognize_take_statement(mochi_slice *text) {
    mochi_slice line = recognize_take_line(text);
    while (line.size && *line.bytes == '#') line = recognize_take_line(text);
    return line;
}

// As `name = value` or `name: value`.
static bool recognize_is_setting(mochi_slice line, const char *joint) {
    size_t size = line.size;
    while (line.size &&
           (mochi_byte_is_letter(*line.bytes) || mochi_byte_is_digit(*line.bytes) || strchr("_-.", *line.bytes)))
        line = (mochi_slice){line.bytes + 1, line.size - 1};
    if (line.size == size) return false;
    recognize_skip(&line, " ");
    return mochi_slice_take(&line, joint) && line.size;
}

static bool recognize_is_section(mochi_slice line) {
    return mochi_slice_take(&line, "[") && mochi_slice_take_last(&line, "]");
}

const char *mochi_foreign_format_of(mochi_slice start) {
    mochi_slice first = recognize_take_statement(&start), second = recognize_take_statement(&start), tag = first;
    if (mochi_slice_take(&tag, "<?xml") || mochi_slice_take(&tag, "<!") ||
        (mochi_slice_take(&tag, "<") && mochi_slice_take_last(&tag, ">") &&
         (second.size ? *second.bytes == '<' : mochi_slice_has(tag, '/'))))
        return "XML or HTML";
    bool is_declaration =
        first.size <= strlen("sep=;") && (mochi_slice_take(&tag, "sep=") || mochi_slice_take(&tag, "SEP="));
    bool goes_on = recognize_is_setting(second, "=") || recognize_is_section(second);
    if (recognize_is_section(first) ? recognize_is_setting(second, "=")
                                    : !is_declaration && recognize_is_setting(first, "=") &&
                                          (goes_on || !second.size || !mochi_slice_has(second, ',')))
        return "TOML, or settings like it";
    if (mochi_slice_is(first, "---") || mochi_slice_take(&first, "%YAML"))
        return "YAML; load it with {format: \"yaml\"}";
    return NULL;
}

bool mochi_looks_like_json(mochi_slice start) {
    recognize_skip(&start, " \t\r\n");
    mochi_slice rest = start;
    bool is_list = mochi_slice_take(&rest, "[");
    if (!is_list && !mochi_slice_take(&rest, "{")) return false;
    recognize_skip(&rest, " \t\r\n");
    if (recognize_take_one_of(&rest, is_list ? "\"{" : "\"/")) return true;
    mochi_slice line = recognize_take_line(&start), next = recognize_take_line(&start);
    if (line.size == 1) return true;
    // `[1]` and `[]` may be the first cell of a table, and `[[bin]]` a section of TOML.
    while (is_list && recognize_take_one_of(&rest, "[")) recognize_skip(&rest, " \t\r\n");
    bool starts_value = recognize_take_one_of(&rest, is_list ? "0123456789-\"{]" : "}") ||
                        mochi_slice_take(&rest, "true") || mochi_slice_take(&rest, "false") ||
                        mochi_slice_take(&rest, "null");
    return starts_value && (line.bytes[line.size - 1] == ',' || !next.size) &&
           (!mochi_slice_has(line, ']') || strchr("],", line.bytes[line.size - 1]) || !start.size);
}

const char *mochi_foreign_format_named(mochi_slice extension) {
    static const struct {
        const char *extensions, *name;
    } formats[] = {
        {"toml", "TOML"},
        {"ini", "INI"},
        {"xml|svg", "XML"},
        {"html|htm", "HTML"},
        {"parquet|pq", "Parquet"},
        {"arrow|feather", "Arrow"},
        {"sqlite|sqlite3|db", "an SQLite database"},
        {"xlsx|xlsm|xls|ods", "a workbook"},
        {"zip|zst|xz|bz2", "that compression"},
        {"pdf", "PDF"},
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (mochi_slice_is_among(extension, formats[i].extensions)) return formats[i].name;
    return NULL;
}

bool mochi_names_json(mochi_slice extension) {
    return mochi_slice_is_among(extension, "geojson|topojson|jsonld|jsonc|json5|ipynb|har|webmanifest");
}
