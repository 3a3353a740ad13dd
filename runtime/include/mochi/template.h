// What `format` expands to, and its interpreter for templates that are not literal. The compiler reads a literal
// template with the same two parsers, so the two cannot disagree.
#ifndef MOCHI_TEMPLATE_H
#define MOCHI_TEMPLATE_H

#include "mochi/list.h"
#include "mochi/str.h"
#include "mochi/type.h"

// Python's [[fill]align][sign][z][#][0][width][grouping][.precision][type], but for the two numbers. It is one word,
// so that generated code passes it as an int.
typedef union {
    mochi_int word;
    struct {
        uint32_t fill : 24, is_alternate : 1, pads_with_zeros : 1, drops_minus_zero : 1;
        char align, sign, grouping, type; // each 0 when it is left out
    } is;
} mochi_template_style;

typedef struct {
    const char *start, *end;
} mochi_template_text;

// Text to copy, and then perhaps a field: `{name:specification}`.
typedef struct {
    mochi_template_text literal, name, specification;
    bool has_field;
} mochi_template_piece;

typedef struct {
    mochi_template_style style;
    mochi_int width, precision;                       // -1 when left out
    mochi_template_text width_field, precision_field; // the name in a nested `{…}`; null otherwise
} mochi_template_specification;

// These three give null, or what is wrong. The first takes a piece off the front of *rest.
const char *mochi_template_next(mochi_template_text *rest, mochi_template_piece *piece);
const char *mochi_template_parse(mochi_template_text text, mochi_template_specification *result);
const char *mochi_template_misfit(mochi_template_style style, bool has_precision, mochi_kind kind);

mochi_str mochi_template_field(const mochi_type *type, const void *value, mochi_int style, mochi_int width,
                               mochi_int precision, mochi_site site);
mochi_str mochi_template_fill(mochi_str text, mochi_list *values, mochi_site site); // list<any>

#endif
