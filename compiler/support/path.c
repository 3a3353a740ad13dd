#include "support/path.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "support/buffer.h"

bool path_ends_with(const char *path, const char *suffix) {
    size_t size = strlen(path), suffix_size = strlen(suffix);
    return size >= suffix_size && strcmp(path + size - suffix_size, suffix) == 0;
}

const char *path_last_part(const char *path) { return strrchr(path, '/') ? strrchr(path, '/') + 1 : path; }

const char *path_without_extension(const char *path) {
    return path_ends_with(path, SOURCE_EXTENSION) ? arena_text(path, strlen(path) - strlen(SOURCE_EXTENSION)) : path;
}

const char *path_folder(const char *path) { return arena_text(path, (size_t)(path_last_part(path) - path)); }

const char *path_join(const char *folder, const char *relative) {
    char *whole = *relative == '/' || !*folder ? arena_format("%s", relative) : arena_format("%s/%s", folder, relative);
    Buffer joined = {0};
    buffer_add(&joined, *whole == '/' ? "/" : "");
    Names parts = {0};
    for (char *rest, *part = strtok_r(whole, "/", &rest); part; part = strtok_r(NULL, "/", &rest)) {
        if (strcmp(part, "..") == 0 && parts.count && strcmp(VEC_LAST(parts), "..") != 0)
            parts.count--;
        else if (strcmp(part, ".") != 0)
            VEC_PUSH(parts, part);
    }
    FOR_EACH (part, parts) buffer_format(&joined, "%s%s", part_index ? "/" : "", part);
    return joined.size ? buffer_text(&joined) : ".";
}

static bool is_kind(const char *path, mode_t kind) {
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & S_IFMT) == kind;
}

bool path_is_file(const char *path) { return is_kind(path, S_IFREG); }
bool path_is_folder(const char *path) { return is_kind(path, S_IFDIR); }

Name path_real(const char *path) {
    char *real = realpath(path, NULL);
    Name name = name_of(real ? real : path);
    free(real);
    return name;
}

static int compare_names(const void *a, const void *b) { return strcmp(*(const Name *)a, *(const Name *)b); }

Names path_list(const char *folder) {
    Names names = {0};
    DIR *listing = opendir(folder);
    for (struct dirent *entry; listing && (entry = readdir(listing));)
        if (entry->d_name[0] != '.') VEC_PUSH(names, name_of(entry->d_name));
    if (listing) closedir(listing);
    if (names.count) qsort(names.items, (size_t)names.count, sizeof(Name), compare_names);
    return names;
}
