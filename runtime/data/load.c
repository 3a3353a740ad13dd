// Opens a file, picks its format, and reads all of its rows.
#include "../core/errors.h"
#include "../core/values.h"
#include "reader.h"
#include "recognize.h"

#include <errno.h>

static bool load_open_file(mochi_reader *reader, mochi_str path) {
    if (reader->options.is_standard_stream || mochi_os_names_standard_input(reader->origin)) return true;
    errno = EINVAL;
    if (!mochi_slice_has(mochi_slice_of_str(&path), '\0')) reader->source.file = mochi_os_open_to_read(reader->origin);
    return reader->source.file != MOCHI_OS_NO_STREAM || mochi_reader_fail_to_read(reader);
}

// A name that ends in ".gz" says nothing of a file that is not compressed: `save` once wrote CSV under any such name.
static bool load_settle_format(mochi_reader *reader) {
    mochi_options *options = &reader->options;
    if (options->is_gzip && !reader->source.unpacker && !options->is_format_set) options->format = MOCHI_FORMAT_UNKNOWN;
    if (options->format != MOCHI_FORMAT_UNKNOWN) return true;
    options->format = MOCHI_FORMAT_CSV;
    if (options->delimiter || options->is_header_set || options->is_skip_set) return true;
    if (mochi_looks_like_json(reader->source.unread)) {
        options->format = MOCHI_FORMAT_JSON;
        return true;
    }
    const char *foreign = mochi_foreign_format_of(reader->source.unread);
    return !foreign ||
           mochi_reader_fail(reader, "the file is %s. If it is a table after all, load it with {format: \"csv\"}",
                             foreign);
}

static bool load_start(mochi_reader *reader, const mochi_data_kit *kit) {
    mochi_data_format format = reader->options.format;
    mochi_int address = format == MOCHI_FORMAT_YAML ? kit->yaml : format >= MOCHI_FORMAT_JSON ? kit->json : kit->table;
    if (!address) return mochi_reader_fail(reader, "the file is YAML, and this build of the program has no libyaml");
    reader->format = (const mochi_format *)(uintptr_t)address;
    reader->state = memset(mochi_alloc(reader->format->state_size), 0, reader->format->state_size);
    *(mochi_reader **)reader->state = reader;
    return reader->format->start(reader->state);
}

bool mochi_load_raise(mochi_reader *reader, mochi_site site) {
    mochi_raise_buffer(site, reader->error_code, &reader->problem);
    return false;
}

bool mochi_load_open(mochi_reader *reader, const mochi_type *row, mochi_str path, mochi_view options,
                     const mochi_data_kit *kit, mochi_site site) {
    *reader = (mochi_reader){.row_type = row, .rows = &mochi_empty_list};
    reader->source = (mochi_source){.unread = {"", 0},
                                    .position = {1, 1},
                                    .file = MOCHI_OS_NO_STREAM,
                                    .gzip = (const mochi_codec *)(uintptr_t)kit->gzip};
    if (!mochi_options_read(&reader->options, options, path, site)) return false;
    mochi_buffer_add_str(&reader->name, path);
    reader->origin = reader->options.is_standard_stream ? "<stdin>" : mochi_buffer_text(&reader->name);
    return (load_open_file(reader, path) && mochi_source_read_more(reader) && load_settle_format(reader) &&
            load_start(reader, kit)) ||
           mochi_load_raise(reader, site);
}

mochi_step mochi_load_step(mochi_reader *reader) {
    mochi_step step = reader->format->next(reader->state);
    if (step != MOCHI_STEP_END || !reader->strange_row.line || reader->has_filled_field) return step;
    reader->position = reader->strange_row;
    mochi_reader_fail(
        reader, "no key here is a field of %s. If the rows stand under a key, load a record with a list of that name",
        reader->row_type->name);
    return MOCHI_STEP_FAILED;
}

bool mochi_load_rest(mochi_reader *reader, mochi_site site) {
    mochi_step step = MOCHI_STEP_ROW;
    while (step == MOCHI_STEP_ROW) step = mochi_load_step(reader);
    bool ok = step == MOCHI_STEP_END &&
              (!reader->format->decode_kept || mochi_rows_settle(reader, reader->state, reader->format->decode_kept));
    return ok || mochi_load_raise(reader, site);
}

mochi_list *mochi_load_rows(const mochi_type *row, const mochi_type *options_type, mochi_str path, const void *options,
                            const void *kit, mochi_site site) {
    mochi_reader reader;
    mochi_list *rows = NULL;
    if (mochi_load_open(&reader, row, path, mochi_view_of(options_type, options), kit, site) &&
        mochi_load_rest(&reader, site))
        rows = reader.rows;
    MOCHI_RETAIN(rows);
    mochi_reader_free(&reader);
    return rows;
}

static void load_give_value(mochi_reader *reader, void *result, mochi_site site) {
    const mochi_type *type = reader->row_type;
    if (type->kind == MOCHI_ANY && !reader->is_document) {
        *(mochi_value *)result = mochi_any_from(&mochi_list__any__type, &reader->rows);
    } else if (reader->rows->length == 1) {
        mochi_copy(type, result, reader->rows->items);
    } else {
        reader->position = (mochi_position){0};
        mochi_reader_fail(reader, "expected one %s, found %lld", type->name, reader->rows->length);
        mochi_load_raise(reader, site);
    }
}

void mochi_load_value(const mochi_type *type, const mochi_type *options_type, mochi_str path, const void *options,
                      const void *kit, void *result, mochi_site site) {
    mochi_reader reader;
    memset(result, 0, type->size);
    if (mochi_load_open(&reader, type, path, mochi_view_of(options_type, options), kit, site) &&
        mochi_load_rest(&reader, site))
        load_give_value(&reader, result, site);
    mochi_reader_free(&reader);
}
