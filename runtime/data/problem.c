// The messages of a failed read: `sales.csv:3: column "price": expected a float, found "cheap"`.
#include "../core/buffer.h"
#include "../numbers/number_text.h"
#include "mochi/limits.h"
#include "reader.h"

#include <errno.h>

static void problem_add_path(mochi_buffer *message, const mochi_path *path, int steps) {
    if (path->parent && steps) problem_add_path(message, path->parent, steps - 1);
    if (path->parent && !steps) mochi_buffer_add_text(message, "...");
    if (!path->name.bytes) {
        mochi_buffer_add_format(message, "[%lld]", (long long)path->index);
        return;
    }
    if (path->parent && steps) mochi_buffer_add_char(message, '.');
    bool is_word = path->name.size;
    for (size_t i = 0; i < path->name.size; i++) is_word &= (unsigned char)path->name.bytes[i] > ' ';
    if (is_word)
        mochi_buffer_add(message, path->name.bytes, path->name.size);
    else
        mochi_slice_quote(message, path->name);
}

mochi_buffer *mochi_reader_problem(mochi_reader *reader) {
    mochi_buffer *message = &reader->problem;
    const mochi_path *path = reader->path;
    reader->error_code = MOCHI_ERR_PARSE;
    mochi_buffer_add_text(message, reader->origin);
    if (reader->position.line) mochi_buffer_add_format(message, ":%lld", (long long)reader->position.line);
    if (reader->position.column && !reader->is_table)
        mochi_buffer_add_format(message, ":%lld", (long long)reader->position.column);
    mochi_buffer_add_text(message, ": ");
    if (!path) return message;
    if (reader->is_table) mochi_buffer_add_text(message, "column ");
    if (reader->is_table && !path->parent && path->name.bytes)
        mochi_slice_quote(message, path->name);
    else if (reader->is_table && !path->parent)
        mochi_format_int(message, path->index + 1);
    else
        problem_add_path(message, path, MOCHI_LIMIT_SHOWN_PATH_STEPS);
    mochi_buffer_add_text(message, ": ");
    return message;
}

bool mochi_reader_fail(mochi_reader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    mochi_buffer_add_vformat(mochi_reader_problem(reader), format, arguments);
    va_end(arguments);
    return false;
}

bool mochi_reader_fail_on(mochi_reader *reader, mochi_slice text, const char *complaint) {
    mochi_slice_quote(mochi_reader_problem(reader), text);
    mochi_buffer_add_format(&reader->problem, " %s", complaint);
    return false;
}

bool mochi_reader_fail_to_read(mochi_reader *reader) {
    reader->error_code = MOCHI_ERR_FETCH;
    mochi_buffer_add_format(&reader->problem, "cannot read %s: %s", reader->origin, strerror(errno));
    return false;
}

bool mochi_reader_fail_on_depth(mochi_reader *reader) {
    return mochi_reader_fail(reader, "the data is nested more than %d deep", MOCHI_LIMIT_DATA_DEPTH);
}

mochi_buffer *mochi_reader_expected(mochi_reader *reader, const mochi_type *type) {
    mochi_buffer *message = mochi_reader_problem(reader);
    const char *article = strchr("aeioAEIO", type->name[0]) ? "an " : mochi_byte_is_letter(type->name[0]) ? "a " : "";
    mochi_buffer_add_format(message, "expected %s%s", article, type->name);
    if (type->kind == MOCHI_SUM && type->count <= MOCHI_LIMIT_SHOWN_VARIANTS) {
        for (uint32_t i = 0; i < type->count; i++)
            mochi_buffer_add_format(message, "%s%s",
                                    !i                    ? " ("
                                    : i + 1 < type->count ? ", "
                                                          : " or ",
                                    type->variants[i].name);
        mochi_buffer_add_char(message, ')');
    }
    mochi_buffer_add_text(message, ", found ");
    return message;
}

bool mochi_reader_mismatch(mochi_reader *reader, const mochi_type *type, mochi_slice found) {
    mochi_buffer *message = mochi_reader_expected(reader, type);
    if (found.size)
        mochi_slice_quote(message, found);
    else
        mochi_buffer_add_text(message, "nothing");
    if (mochi_means_missing(found))
        mochi_buffer_add_format(message, "; declare it `%s?` if the value may be missing", type->name);
    return false;
}
