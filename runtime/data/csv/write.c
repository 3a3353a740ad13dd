// Writes a table so that `load` gives the same rows back, and so that a spreadsheet runs none of its text.
#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../encode.h"
#include "csv.h"
#include "mochi/data.h"
#include "mochi/limits.h"

typedef struct {
    mochi_buffer *out, *problem;
    const mochi_options *options;
    char delimiter;
    bool is_untyped; // so that it will likely be loaded without a type, and text must not look like a number
    size_t cells_in_row;
    bool has_text; // the current row does

    // For rows whose keys vary: all the keys in order of first appearance, and the current row's value for each.
    bool has_names;
    mochi_int rows;     // surveyed so far
    mochi_map *columns; // name -> position
    mochi_buffer values;

    mochi_buffer scratch, spelling;
} sheet_writer;

static bool sheet_needs_quotes(sheet_writer *writer, mochi_slice text) {
    if (!text.size || mochi_slice_trim(text).size < text.size) return true;
    for (size_t i = 0; i < text.size; i++) {
        char c = text.bytes[i];
        // Any delimiter counts, since `load` or a spreadsheet may guess another.
        if (c == writer->delimiter || c == '"' || (unsigned char)c < ' ' || c == ',' || c == ';' || c == '|')
            return true;
    }
    bool is_first = !writer->out->size;
    return is_first &&
           (mochi_slice_take(&text, "\uFEFF") || mochi_slice_take(&text, "sep=") || mochi_slice_take(&text, "SEP="));
}

static void sheet_add_cell(sheet_writer *writer, mochi_slice text, bool is_quoted, bool is_escaped) {
    mochi_buffer *out = writer->out;
    if (writer->cells_in_row++) mochi_buffer_add_char(out, writer->delimiter);
    writer->has_text |= text.size || is_quoted;
    if (is_quoted) mochi_buffer_add_char(out, '"');
    if (is_escaped) mochi_buffer_add_char(out, '\'');
    for (const char *quote; (quote = memchr(text.bytes, '"', text.size));) {
        mochi_buffer_add(out, text.bytes, quote + 1 - text.bytes);
        mochi_buffer_add_char(out, '"');
        text = mochi_slice_between(quote + 1, mochi_slice_end(text));
    }
    mochi_buffer_add(out, text.bytes, text.size);
    if (is_quoted) mochi_buffer_add_char(out, '"');
}

static void sheet_add_text(sheet_writer *writer, mochi_slice text, bool is_quoted) {
    bool is_escaped = !writer->options->keeps_formulas && mochi_is_formula(text);
    sheet_add_cell(writer, text, is_quoted || sheet_needs_quotes(writer, text), is_escaped);
}

// Where 1.234 or 1,234 would be ambiguous, a fourth decimal settles it.
static void sheet_add_number(sheet_writer *writer, mochi_slice text) {
    bool has_comma = writer->options->decimal == MOCHI_DECIMAL_COMMA;
    const char *point = memchr(text.bytes, '.', text.size);
    if (point && (has_comma || writer->delimiter == ';')) {
        mochi_buffer *spelling = &writer->spelling;
        spelling->size = 0;
        mochi_buffer_add(spelling, text.bytes, text.size);
        if (has_comma) spelling->bytes[point - text.bytes] = ',';
        if (mochi_slice_end(text) - point == 4) mochi_buffer_add_char(spelling, '0');
        text = mochi_slice_of_buffer(spelling);
    }
    sheet_add_cell(writer, text, mochi_slice_has(text, writer->delimiter), false);
}

// Whether `load` could take the text, without quotes, for a number or for the start of a note or of totals.
static bool sheet_may_mislead(sheet_writer *writer, mochi_slice text) {
    if (!writer->has_text && (mochi_is_total_label(text) || mochi_is_note_label(text))) return true;
    return writer->is_untyped && mochi_csv_may_infer(text, &writer->spelling);
}

static bool sheet_add_value(void *context, mochi_view value) {
    sheet_writer *writer = context;
    mochi_slice text;
    switch (mochi_encode_scalar(value, &writer->scratch, &text)) {
    case MOCHI_NODE_NULL: sheet_add_cell(writer, (mochi_slice){"", 0}, false, false); return true;
    case MOCHI_NODE_BOOL: sheet_add_cell(writer, text, false, false); return true;
    case MOCHI_NODE_NUMBER:
        if (value.type->kind == MOCHI_FLOAT && !writer->options->is_standard_stream)
            text = mochi_with_point(&writer->scratch);
        sheet_add_number(writer, text);
        return true;
    case MOCHI_NODE_TEXT: sheet_add_text(writer, text, sheet_may_mislead(writer, text)); return true;
    default:
        writer->scratch.size = 0;
        if (!mochi_json_write(&writer->scratch, value, mochi_json_style_of(writer->options), MOCHI_LIMIT_DATA_DEPTH,
                              writer->problem))
            return false;
        sheet_add_text(writer, mochi_slice_of_buffer(&writer->scratch), false);
        return true;
    }
}

// A row without any text would be skipped as blank, so its last cell gets quotes.
static void sheet_end_row(sheet_writer *writer) {
    mochi_buffer_add_text(writer->out, writer->has_text ? "\n" : "\"\"\n");
    writer->cells_in_row = 0;
    writer->has_text = false;
}

static bool sheet_add_field(void *writer, mochi_slice name, mochi_view value) {
    (void)name;
    return sheet_add_value(writer, value);
}

// The position of a column, which is added if it is new.
static size_t sheet_column(sheet_writer *writer, mochi_slice name) {
    uint64_t *number = mochi_name_entry(&writer->columns, name);
    if (!*number) *number = writer->columns->length;
    return *number - 1;
}

static bool sheet_note_column(void *writer, mochi_slice name, mochi_view value) {
    (void)value;
    sheet_column(writer, name);
    return true;
}

static bool sheet_note_columns(void *context, mochi_view row) {
    sheet_writer *writer = context;
    bool has_names = mochi_has_entries(row.type);
    if (!writer->rows++) writer->has_names = has_names;
    if (has_names == writer->has_names)
        return !has_names || mochi_visit_entries(row, MOCHI_AS_WRITTEN, sheet_note_column, writer);
    mochi_buffer_add_format(
        writer->problem, "either all rows of a table are records or maps, or none is; row %lld differs from the first",
        (long long)writer->rows);
    return false;
}

static bool sheet_place_value(void *context, mochi_slice name, mochi_view value) {
    sheet_writer *writer = context;
    ((mochi_view *)writer->values.bytes)[sheet_column(writer, name)] = value;
    return true;
}

static bool sheet_add_entries(sheet_writer *writer, mochi_view row) {
    size_t count = writer->columns->length, size = count * sizeof(mochi_view);
    if (!count) return true;
    const mochi_view *values = memset(mochi_buffer_room(&writer->values, size), 0, size);
    mochi_visit_entries(row, MOCHI_AS_WRITTEN, sheet_place_value, writer);
    for (size_t i = 0; i < count; i++)
        if (!sheet_add_value(writer, values[i])) return false;
    return true;
}

static bool sheet_add_row(void *context, mochi_view row) {
    sheet_writer *writer = context;
    bool ok = !mochi_has_entries(row.type) ? mochi_visit_items(row, sheet_add_value, writer)
              : writer->has_names          ? sheet_add_entries(writer, row)
                                           : mochi_visit_entries(row, MOCHI_AS_WRITTEN, sheet_add_field, writer);
    sheet_end_row(writer);
    return ok;
}

static bool sheet_add_name(void *writer, mochi_slice name, mochi_view value) {
    (void)value;
    // Without quotes, `load` could take the header for a comment or for a row of numbers.
    bool may_mislead = name.size && (*name.bytes == '#' || mochi_starts_as_number(name));
    sheet_add_text(writer, name, may_mislead && !((sheet_writer *)writer)->options->is_standard_stream);
    return true;
}

static bool sheet_write(sheet_writer *writer, mochi_view rows) {
    const mochi_type *type = !mochi_has_items(rows.type)    ? rows.type
                             : rows.type->kind == MOCHI_SET ? rows.type->key
                                                            : rows.type->element;
    if (type && mochi_is_record_type(type)) {
        for (uint32_t i = 0; i < type->count; i++) sheet_column(writer, mochi_slice_of_text(type->fields[i].name));
    } else {
        writer->is_untyped = type && (type->kind == MOCHI_ANY || (type->element && type->element->kind == MOCHI_ANY));
        if (!mochi_visit_items(rows, sheet_note_columns, writer)) return false;
    }
    if (writer->columns->length && (writer->options->has_header || !writer->options->is_header_set)) {
        mochi_visit_entries((mochi_view){&mochi_map__str_any__type, &writer->columns}, MOCHI_AS_WRITTEN, sheet_add_name,
                            writer);
        sheet_end_row(writer);
    }
    return mochi_visit_items(rows, sheet_add_row, writer);
}

static bool sheet_write_file(mochi_buffer *out, mochi_view rows, const mochi_options *options, mochi_buffer *problem) {
    char delimiter = options->format == MOCHI_FORMAT_TSV ? '\t' : options->decimal == MOCHI_DECIMAL_COMMA ? ';' : ',';
    sheet_writer writer = {out, problem, options, options->delimiter ? options->delimiter : delimiter,
                           .columns = &mochi_empty_map};
    bool ok = sheet_write(&writer, rows);
    MOCHI_MAP_RELEASE(writer.columns, &mochi_map__str_any__type);
    mochi_buffer_free(&writer.values);
    mochi_buffer_free(&writer.scratch);
    mochi_buffer_free(&writer.spelling);
    return ok;
}

mochi_int mochi_table_writer(void) { return (mochi_int)(uintptr_t)sheet_write_file; }
