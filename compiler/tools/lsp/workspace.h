// What the client has told the server. It is kept outside the arenas, each of which lasts for one message.
#ifndef MOCHI_TOOLS_LSP_WORKSPACE_H
#define MOCHI_TOOLS_LSP_WORKSPACE_H

#include <sys/types.h>

#include "tools/reference/declarations.h"
#include "tools/rpc/rpc.h"

// What the columns of the protocol count.
typedef enum { COLUMNS_UTF16, COLUMNS_UTF8, COLUMNS_UTF32 } ColumnUnit;

// What a file is checked as.
typedef enum { COMPANY_UNKNOWN, COMPANY_ALONE, COMPANY_OF_FOLDER } Company;

typedef struct {
    pid_t process; // 0 when there is none
    Connection connection;
    int questions;
    int64_t asked_at; // in milliseconds
} Worker;

typedef struct Document {
    struct Document *next;
    char *uri, *path; // the path is real, or made up for a text that has no file
    char *text;       // as the editor has it
    size_t size;
    int version;
    bool needs_diagnosis;
    Worker worker;
    Company company;  // as its last diagnosis found
    char *read_paths; // likewise; each between line ends
} Document;

typedef struct {
    Document *documents; // the one that changed last is first
    char *roots;         // the folders of the project, each ended by a line end
    ColumnUnit columns;
    bool shows_markdown, nests_symbols;
    Declarations builtins; // in the server's lasting compilation, so compare their names as text
} Workspace;

const char *path_of_uri(const char *uri);
const char *uri_of_path(const Workspace *workspace, const char *path);

int column_count(const char *text, size_t size, ColumnUnit unit);
// A position past the end of its line or of the text stands for that end.
size_t offset_of_position(const char *text, size_t size, const Json *position, ColumnUnit unit);

Document *find_document(const Workspace *workspace, const char *path);
Document *open_document(Workspace *workspace, const char *uri); // empty, unless it is open already
void edit_document(Workspace *workspace, Document *document, const Json *change);
void close_document(Workspace *workspace, Document *document);
void replace_text(char **kept, const char *text);

void change_roots(Workspace *workspace, JsonItems added, JsonItems removed);
// The source files under the roots and beside `path`, which may be null, and the open ones.
Names workspace_files(const Workspace *workspace, const char *path);
// The editor's text, or else the file's. Null after a diagnostic.
Source *workspace_source(const Workspace *workspace, const char *path);

#endif
