// Reading and writing whole files.
#include "file.h"
#include "../core/buffer.h"
#include "../core/errors.h"
#include "../os/os.h"
#include "../text/format.h"
#include "lines.h"
#include "streams.h"

#include <errno.h>
#include <string.h>

const char *mochi_file_name(mochi_str path, mochi_buffer *storage) {
    mochi_buffer_add_str(storage, path);
    const char *name = mochi_buffer_text(storage);
    errno = EINVAL;
    return strlen(name) == storage->size ? name : NULL;
}

void mochi_file_raise(const char *action, mochi_str path, int number, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_format(&message, "cannot %s ", action);
    mochi_format_quoted(&message, path);
    mochi_buffer_add_format(&message, ": %s", strerror(number));
    mochi_raise_buffer(site, MOCHI_ERR_FETCH, &message);
}

// Gives an errno value, or 0. Standard input has one buffer, whatever reads it.
static int file_read_named(const char *name, mochi_buffer *buffer) {
    if (mochi_os_names_standard_input(name)) return mochi_input_read_all(buffer) ? 0 : errno;
    mochi_os_stream file = mochi_os_open_to_read(name);
    if (file == MOCHI_OS_NO_STREAM) return errno;
    mochi_int size;
    do size = mochi_read_block(file, buffer);
    while (size > 0);
    int failure = size < 0 ? errno : 0;
    mochi_os_close(file);
    return failure;
}

bool mochi_file_read(mochi_str path, mochi_buffer *buffer, mochi_site site) {
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    int failure = name ? file_read_named(name, buffer) : EINVAL;
    mochi_buffer_free(&storage);
    if (failure) mochi_file_raise("read", path, failure, site);
    return !failure;
}

bool mochi_file_write(mochi_str path, const char *bytes, size_t size, mochi_site site) {
    mochi_output_flush(); // the file may be standard output under another name
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    int failure = EINVAL;
    if (name) failure = mochi_os_replace_file(name, bytes, size) ? 0 : errno;
    mochi_buffer_free(&storage);
    if (failure) mochi_file_raise("write", path, failure, site);
    return !failure;
}

mochi_str mochi_read_file(mochi_str path, mochi_site site) {
    mochi_buffer contents = {0};
    if (!mochi_file_read(path, &contents, site)) contents.size = 0;
    mochi_str text = mochi_text_decode(contents.bytes, contents.size);
    mochi_buffer_free(&contents);
    return text;
}

mochi_str mochi_text_of_file(mochi_list *data) { return mochi_text_decode(data->items, (size_t)data->length); }

void mochi_write_file(mochi_str path, mochi_str text, mochi_site site) {
    mochi_file_write(path, mochi_str_bytes(&text), (size_t)MOCHI_STR_SIZE(text), site);
}

bool mochi_file_exists(mochi_str path) {
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    bool exists = name && mochi_os_exists(name);
    mochi_buffer_free(&storage);
    return exists;
}
