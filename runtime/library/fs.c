// std/fs and std/path.
#include "../collections/lists.h"
#include "../core/errors.h"
#include "../core/handle.h"
#include "../core/state.h"
#include "../host/file.h"
#include "../host/streams.h"
#include "../text/format.h"
#include "../text/strings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// Frees the name, and raises if the action has failed.
static void fs_finish(bool is_done, const char *action, mochi_str path, mochi_buffer *storage, mochi_site site) {
    int failure = errno;
    mochi_buffer_free(storage);
    if (!is_done) mochi_file_raise(action, path, failure, site);
}

mochi_list *mochi_fs_read(mochi_str path, mochi_site site) {
    mochi_buffer contents = {0};
    mochi_list *data =
        mochi_file_read(path, &contents, site) ? mochi_bytes_from(contents.bytes, contents.size) : &mochi_empty_list;
    mochi_buffer_free(&contents);
    return data;
}

void mochi_fs_write(mochi_str path, mochi_list *data, bool appends, mochi_site site) {
    if (!appends) {
        mochi_file_write(path, data->items, (size_t)data->length, site);
        return;
    }
    mochi_output_flush(); // the file may be standard output under another name
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    fs_finish(name && mochi_os_append(name, data->items, (size_t)data->length), "append to", path, &storage, site);
}

static void fs_add_name(void *names, const char *name) {
    *(mochi_str *)mochi_list_push_hole(&mochi_str__type, names) = mochi_str_from_text(name);
}

mochi_list *mochi_fs_names(mochi_str path, mochi_site site) {
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    mochi_list *names = &mochi_empty_list;
    fs_finish(name && mochi_os_list(name, fs_add_name, &names), "list", path, &storage, site);
    if (!mochi_pending) return names;
    mochi_list_release(names, &mochi_str__type);
    return &mochi_empty_list;
}

mochi_list *mochi_fs_stat(mochi_str path, bool must_exist, mochi_site site) {
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    mochi_os_file_facts facts;
    bool exists = name && mochi_os_stat(name, &facts);
    fs_finish(exists || !must_exist, "find", path, &storage, site);
    if (!exists) return &mochi_empty_list;
    mochi_list *numbers = mochi_list_new(&mochi_i64__type, sizeof facts / sizeof facts.size);
    memcpy(numbers->items, &facts, sizeof facts);
    return numbers;
}

void mochi_fs_make_folders(mochi_str path, mochi_site site) {
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    fs_finish(name && mochi_os_make_path(name), "make the folder", path, &storage, site);
}

static void fs_transfer(bool (*transfer)(const char *, const char *), const char *verb, mochi_str from, mochi_str to,
                        mochi_site site) {
    mochi_buffer source = {0}, target = {0}, action = {0};
    mochi_buffer_add_format(&action, "%s ", verb);
    mochi_format_quoted(&action, from);
    mochi_buffer_add_text(&action, " to");
    const char *described = mochi_buffer_text(&action);
    bool are_names = mochi_file_name(from, &source) && mochi_file_name(to, &target);
    fs_finish(are_names && transfer(source.bytes, target.bytes), described, to, &target, site);
    mochi_buffer_free(&source);
    mochi_buffer_free(&action);
}

void mochi_fs_copy(mochi_str from, mochi_str to, mochi_site site) {
    mochi_output_flush();
    fs_transfer(mochi_os_copy, "copy", from, to, site);
}

void mochi_fs_rename(mochi_str from, mochi_str to, mochi_site site) {
    fs_transfer(mochi_os_rename, "rename", from, to, site);
}

void mochi_fs_remove(mochi_str path, bool with_contents, mochi_site site) {
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    fs_finish(name && mochi_os_remove_tree(name, with_contents), "remove", path, &storage, site);
}

static mochi_str fs_adopt_path(char *path, const char *action, mochi_site site) {
    if (!path) mochi_raise_format(site, MOCHI_ERR_FETCH, "cannot %s: %s", action, strerror(errno));
    mochi_str text = mochi_str_from_text(path ? path : "");
    free(path);
    return text;
}

mochi_str mochi_fs_temporary_folder(mochi_site site) {
    return fs_adopt_path(mochi_os_make_temporary_folder("mochi"), "make a temporary folder", site);
}

mochi_str mochi_fs_current_folder(mochi_site site) {
    return fs_adopt_path(mochi_os_current_folder(), "find the current folder", site);
}

typedef struct {
    mochi_lines own; // unused for standard input
    mochi_str path;
} FsOpenFile;

static void fs_close_file(void *content) {
    FsOpenFile *file = content;
    if (file->own.stream != MOCHI_OS_STDIN) mochi_os_close(file->own.stream);
    mochi_buffer_free(&file->own.bytes);
    mochi_buffer_free(&file->own.undecoded);
    mochi_str_release(file->path);
}

mochi_closure mochi_lines_open(mochi_str path, mochi_site site) {
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    mochi_os_stream stream = !name                                 ? MOCHI_OS_NO_STREAM
                             : mochi_os_names_standard_input(name) ? MOCHI_OS_STDIN
                                                                   : mochi_os_open_to_read(name);
    fs_finish(stream != MOCHI_OS_NO_STREAM, "read", path, &storage, site);
    if (stream == MOCHI_OS_NO_STREAM) return (mochi_closure){0};
    mochi_closure handle = mochi_handle_new(sizeof(FsOpenFile), fs_close_file);
    MOCHI_WORD_RETAIN(path);
    *(FsOpenFile *)mochi_handle_content(handle, fs_close_file) = (FsOpenFile){{.stream = stream}, path};
    return handle;
}

static mochi_lines *fs_lines_of(FsOpenFile *file) {
    return file->own.stream == MOCHI_OS_STDIN ? &mochi_process.input : &file->own;
}

bool mochi_lines_has_next(mochi_closure handle, mochi_site site) {
    FsOpenFile *file = mochi_handle_content(handle, fs_close_file);
    if (!mochi_lines_prepare(fs_lines_of(file))) mochi_file_raise("read", file->path, errno, site);
    return mochi_lines_available(fs_lines_of(file));
}

mochi_str mochi_lines_next(mochi_closure handle, mochi_site site) {
    FsOpenFile *file = mochi_handle_content(handle, fs_close_file);
    mochi_str line;
    if (!mochi_lines_take(fs_lines_of(file), &line)) mochi_file_raise("read", file->path, errno, site);
    return line;
}
