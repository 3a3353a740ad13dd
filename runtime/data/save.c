// The whole text of a file is made before the old one is replaced, so a value that cannot be written costs nothing.
#include "../any/view.h"
#include "../core/buffer.h"
#include "../core/errors.h"
#include "../core/state.h"
#include "../host/file.h"
#include "../host/streams.h"
#include "../os/os.h"
#include "../text/strings.h"
#include "../text/utf8.h"
#include "converter.h"
#include "encode.h"
#include "encoding.h"
#include "gzip.h"
#include "recognize.h"

static bool save_convert(mochi_buffer *text, const char *encoding, mochi_buffer *problem) {
    mochi_converter *converter = mochi_converter_open("UTF-8", encoding, problem);
    if (!converter) return false;
    mochi_buffer converted = {0};
    mochi_slice rest = mochi_slice_of_buffer(text);
    bool ok = mochi_converter_run(converter, &rest, &converted);
    mochi_converter_close(converter);
    if (!ok) {
        const char *end = rest.bytes;
        mochi_utf8_next(&end);
        mochi_buffer_add_format(problem, "the encoding \"%s\" has no ", encoding);
        mochi_slice_quote(problem, mochi_slice_between(rest.bytes, end));
        long long line = 1 + mochi_count_line_ends(mochi_slice_between(text->bytes, rest.bytes));
        mochi_buffer_add_format(problem, ", which line %lld needs", line);
    }
    mochi_buffer_free(text);
    *text = converted;
    return ok;
}

static void save_fail(mochi_str path, mochi_buffer *problem, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "cannot save");
    if (!mochi_str_is(path, "-")) {
        mochi_buffer_add_char(&message, ' ');
        mochi_buffer_add_str(&message, path);
    }
    mochi_buffer_add_format(&message, ": %s", mochi_buffer_text(problem));
    mochi_buffer_free(problem);
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &message);
}

// Null when the name asks for what cannot be written.
static mochi_write_format *save_choose_writer(mochi_options *options, mochi_slice path, const mochi_data_kit *kit,
                                              mochi_buffer *problem) {
    if (options->format == MOCHI_FORMAT_UNKNOWN) {
        mochi_slice extension = mochi_inner_extension_of(path);
        const char *foreign = mochi_foreign_format_named(extension);
        if (foreign) {
            mochi_buffer_add_format(problem,
                                    "the name says %s, which `save` does not write; choose another name, or give a "
                                    "format, as in {format: \"csv\"}",
                                    foreign);
            return NULL;
        }
        options->format = mochi_names_json(extension) ? MOCHI_FORMAT_JSON : MOCHI_FORMAT_CSV;
    }
    mochi_int writer = options->format == MOCHI_FORMAT_YAML   ? kit->yaml
                       : options->format >= MOCHI_FORMAT_JSON ? kit->json
                                                              : kit->table;
    if (writer && (kit->gzip || !options->is_gzip)) return (mochi_write_format *)(uintptr_t)writer;
    mochi_buffer_add_format(problem, "this build of the program has no %s", writer ? "zlib" : "libyaml");
    return NULL;
}

static void save_compress(mochi_buffer *text, const mochi_codec *codec) {
    mochi_buffer packed = {0};
    codec->pack(mochi_slice_of_buffer(text), &packed);
    mochi_buffer_free(text);
    *text = packed;
}

void mochi_save(const mochi_type *type, const mochi_type *options_type, const void *value, mochi_str path,
                const void *options, const void *kit, mochi_site site) {
    mochi_options settings;
    if (!mochi_options_read(&settings, mochi_view_of(options_type, options), path, site)) return;
    bool has_mark;
    const char *encoding = mochi_options_encoding(&settings, &has_mark);
    mochi_buffer text = {0}, problem = {0};
    if (has_mark) mochi_buffer_add_text(&text, "\uFEFF");
    mochi_write_format *write = save_choose_writer(&settings, mochi_slice_of_str(&path), kit, &problem);
    bool ok = write && write(&text, mochi_view_of(type, value), &settings, &problem) &&
              (!encoding || save_convert(&text, encoding, &problem));
    if (ok && settings.is_gzip)
        save_compress(&text, (const mochi_codec *)(uintptr_t)((const mochi_data_kit *)kit)->gzip);
    mochi_slice bytes = mochi_slice_of_buffer(&text);
    if (!ok) {
        save_fail(path, &problem, site);
    } else if (mochi_str_is(path, "-")) {
        mochi_buffer_add(&mochi_task.output, bytes.bytes, bytes.size);
        mochi_output_written();
    } else {
        mochi_file_write(path, bytes.bytes, bytes.size, site);
    }
    mochi_buffer_free(&text);
}
