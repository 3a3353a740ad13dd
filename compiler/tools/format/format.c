#include "tools/format/format.h"

#include <string.h>

#include "support/diag.h"
#include "syntax/ast_print.h"
#include "syntax/parse.h"
#include "tools/format/layout.h"

// The tree as text; null after a syntax error.
static const char *meaning_of(Source *source) {
    const AstFile *file = parse_source(source);
    Buffer text = {0};
    if (file) ast_print(&text, file);
    return file ? buffer_text(&text) : NULL;
}

bool format_source(Source *source, Buffer *out) {
    const char *meaning = meaning_of(source);
    if (!meaning) return false;
    Buffer text = {0};
    lay_out_file(parse_nodes((Span){source, 0, source->size}), &text);

    // The result replaces someone's work, and white space settles a few of the grammar's choices.
    int mark = diag_mark();
    const char *new_meaning =
        meaning_of(NEW(Source, .path = source->path, .text = buffer_text(&text), .size = (uint32_t)text.size));
    diag_rewind(mark);
    if (!new_meaning || strcmp(meaning, new_meaning) != 0) {
        diag_help(diag(DIAG_CANNOT_FORMAT, (Span){.source = NEW(Source, .path = source->path)},
                       "the standard layout would change what this file means, so it is left as it is"),
                  "look for a statement or an arm that only its layout sets apart from the one before it");
        return false;
    }
    buffer_add_bytes(out, buffer_text(&text), text.size);
    return true;
}
