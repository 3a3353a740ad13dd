#include "tools/lsp/workspace.h"

#include <ctype.h>
#include <stdlib.h>

#include "support/compile_limits.h"
#include "support/diag.h"
#include "support/path.h"
#include "support/table.h"
#include "syntax/text.h"
#include "system/files.h"

static const char FILE_SCHEME[] = "file:", WITHOUT_FILE[] = "/unsaved texts/";

static const char *escaped(const char *text, const char *kept) {
    Buffer out = {0};
    for (; *text; text++) {
        bool is_plain = (*text > 0 && isalnum(*text)) || strchr(kept, *text);
        buffer_format(&out, is_plain ? "%c" : "%%%02X", (unsigned char)*text);
    }
    return buffer_text(&out);
}

// A file that is not saved yet has no real path, but its folder does.
static const char *real_path(const char *path) {
    return path_is_file(path) || path_is_folder(path) ? path_real(path)
                                                      : path_join(path_real(path_folder(path)), path_last_part(path));
}

const char *path_of_uri(const char *uri) {
    if (!text_starts_with(uri, FILE_SCHEME)) return arena_format("%s%s", WITHOUT_FILE, escaped(uri, "-_"));
    uri += strlen(FILE_SCHEME);
    if (text_starts_with(uri, "//")) uri += 2 + strcspn(uri + 2, "/");
    Buffer path = {0};
    for (; *uri; uri++) {
        bool is_escape = *uri == '%' && isxdigit((unsigned char)uri[1]) && isxdigit((unsigned char)uri[2]);
        buffer_add_char(&path, is_escape ? (char)strtol((char[]){uri[1], uri[2], 0}, NULL, 16) : *uri);
        uri += is_escape ? 2 : 0;
    }
    return real_path(path_join("/", buffer_text(&path)));
}

const char *uri_of_path(const Workspace *workspace, const char *path) {
    const Document *document = find_document(workspace, path);
    return document ? document->uri : arena_format("%s//%s", FILE_SCHEME, escaped(path, "/-._~"));
}

static int columns_of_byte(unsigned char byte, ColumnUnit unit) {
    if (unit == COLUMNS_UTF8) return 1;
    return (byte & 0xC0) == 0x80 ? 0 : byte >= 0xF0 && unit == COLUMNS_UTF16 ? 2 : 1;
}

int column_count(const char *text, size_t size, ColumnUnit unit) {
    int count = 0;
    for (size_t i = 0; i < size; i++) count += columns_of_byte((unsigned char)text[i], unit);
    return count;
}

size_t offset_of_position(const char *text, size_t size, const Json *position, ColumnUnit unit) {
    size_t at = 0;
    for (int lines = json_int(position, "line", 0); lines > 0 && at < size; at++)
        lines -= text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n');
    for (int columns = json_int(position, "character", 0); at < size && text[at] != '\n' && text[at] != '\r'; at++) {
        if (columns <= 0 && (text[at] & 0xC0) != 0x80) break;
        columns -= columns_of_byte((unsigned char)text[at], unit);
    }
    return at;
}

static void *allocated(void *memory) {
    if (!memory) internal_error("no memory for the editor's texts");
    return memory;
}

void replace_text(char **kept, const char *text) {
    char *copy = text ? allocated(strdup(text)) : NULL;
    free(*kept);
    *kept = copy;
}

Document *find_document(const Workspace *workspace, const char *path) {
    Document *document = workspace->documents;
    while (document && strcmp(document->path, path) != 0) document = document->next;
    return document;
}

Document *open_document(Workspace *workspace, const char *uri) {
    Document *document = find_document(workspace, path_of_uri(uri));
    if (document) return document;
    document = allocated(calloc(1, sizeof *document));
    replace_text(&document->uri, uri);
    replace_text(&document->path, path_of_uri(uri));
    replace_text(&document->text, "");
    document->next = workspace->documents;
    return workspace->documents = document;
}

static void unlink_document(Workspace *workspace, const Document *document) {
    Document **link = &workspace->documents;
    while (*link != document) link = &(*link)->next;
    *link = document->next;
}

void edit_document(Workspace *workspace, Document *document, const Json *change) {
    const Json *text = json_at(change, "text"), *range = json_at(change, "range");
    if (!text || text->kind != JSON_STRING) return;
    size_t start = 0, end = document->size;
    if (range) {
        start = offset_of_position(document->text, document->size, json_at(range, "start"), workspace->columns);
        end = offset_of_position(document->text, document->size, json_at(range, "end"), workspace->columns);
        if (end < start) end = start;
    }
    size_t after = document->size - end, size = start + text->size + after;
    if (size > document->size) document->text = allocated(realloc(document->text, size + 1));
    memmove(document->text + start + text->size, document->text + end, after + 1);
    memcpy(document->text + start, text->text, text->size);
    document->size = size;

    unlink_document(workspace, document);
    document->next = workspace->documents;
    workspace->documents = document;
}

void close_document(Workspace *workspace, Document *document) {
    unlink_document(workspace, document);
    free(document->uri);
    free(document->path);
    free(document->text);
    free(document->read_paths);
    free(document);
}

static Names roots_of(const Workspace *workspace) {
    Names roots = {0};
    for (const char *root = workspace->roots; root && *root; root = strchr(root, '\n') + 1)
        VEC_PUSH(roots, name_of_bytes(root, strcspn(root, "\n")));
    return roots;
}

static Name path_of_folder(const Json *folder) {
    const char *uri = json_string(folder, folder->kind == JSON_STRING ? "" : "uri");
    return uri ? name_of(path_of_uri(uri)) : NULL;
}

void change_roots(Workspace *workspace, JsonItems added, JsonItems removed) {
    Names roots = roots_of(workspace);
    FOR_EACH (folder, added) VEC_PUSH(roots, path_of_folder(folder));
    Buffer kept = {0};
    FOR_EACH (root, roots) {
        bool stays = root != NULL;
        FOR_EACH (folder, removed) stays &= path_of_folder(folder) != root;
        if (stays) buffer_format(&kept, "%s\n", root);
    }
    replace_text(&workspace->roots, buffer_text(&kept));
}

typedef struct {
    Names paths;
    Table seen;
} Listing;

static void list_file(Listing *listing, Name path) {
    if (table_get(&listing->seen, path) || listing->paths.count == LIMIT_WORKSPACE_FILES) return;
    table_put(&listing->seen, path, path);
    VEC_PUSH(listing->paths, path);
}

static void list_folder(Listing *listing, const char *folder, bool descends) {
    if (listing->paths.count == LIMIT_WORKSPACE_FILES || strcmp(path_last_part(folder), "node_modules") == 0) return;
    Names files = sources_in(folder), folders = descends ? folders_in(folder) : (Names){0};
    FOR_EACH (file, files) list_file(listing, path_real(file));
    FOR_EACH (inner, folders) list_folder(listing, inner, true);
}

Names workspace_files(const Workspace *workspace, const char *path) {
    Listing listing = {0};
    for (const Document *document = workspace->documents; document; document = document->next)
        list_file(&listing, name_of(document->path));
    if (path) list_folder(&listing, path_folder(path), false);
    Names roots = roots_of(workspace);
    FOR_EACH (root, roots) list_folder(&listing, root, true);
    return listing.paths;
}

Source *workspace_source(const Workspace *workspace, const char *path) {
    const Document *document = find_document(workspace, path);
    return document ? source_from_bytes(path, document->text, document->size) : source_read(path);
}
