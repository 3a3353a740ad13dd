#include "syntax/parse.h"

#include "syntax/convert/convert.h"

AstFile *parse_source_range(Source *source, uint32_t start, uint32_t end) {
    int errors_before = diag_error_count();
    const Node *root = parse_nodes((Span){source, start, end});
    AstFile *file = root ? convert_file(root) : NULL;
    return diag_error_count() == errors_before ? file : NULL;
}

AstFile *parse_source(Source *source) { return parse_source_range(source, 0, source->size); }
