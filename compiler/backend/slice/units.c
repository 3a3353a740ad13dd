#define _GNU_SOURCE
#include "backend/slice/units.h"

#include <stdlib.h>
#include <string.h>

#include "backend/slice/outline.h"
#include "support/buffer.h"
#include "support/table.h"

// In bytes of C. A unit ends after a function whose name says so, and so where it did before an edit.
enum {
    LEAST_SPLIT_PROGRAM = 64 << 10,
    LARGEST_REPEATED = 1000,
    LEAST_UNIT = 16 << 10,
    LARGEST_UNIT = 64 << 10,
    CUT_ODDS = 6
};

static const char SHARED[] = "__attribute__((visibility(\"hidden\"))) ", SITE[] = "MOCHI_SITE(";

typedef enum { PIECE_REPEATED, PIECE_PROTOTYPE, PIECE_FUNCTION, PIECE_DATA } PieceKind;

typedef struct Piece {
    PieceKind kind;
    Item item;
    const char *keyword, *head_end; // its `static`, and the end of what declares it
    int home;                       // the unit that defines it; 0 is that of `main` and the data
    int position, stamp;
    struct Piece *namesake;
} Piece;
typedef VEC(Piece *) Pieces;

typedef struct {
    const char *preamble;
    Pieces pieces;
    Table by_name;
    int unit_count;
    Buffer site_tables;
} Splitter;

static const char *find_in(CText text, const char *wanted) {
    return memmem(text.start, (size_t)(text.end - text.start), wanted, strlen(wanted));
}

static bool starts_as(CText text, const char *prefix) { return strncmp(text.start, prefix, strlen(prefix)) == 0; }

// String literals are repeated too. Other data is not, since descriptors are compared by address.
static void classify(Piece *piece) {
    CText text = piece->item.text,
          line = {text.start, memchr(text.start, '\n', (size_t)(text.end - text.start)) ?: text.end};
    piece->keyword =
        piece->item.kind == ITEM_DECLARATION && !starts_as(text, "MOCHI_TEXT(") ? find_in(line, "static ") : NULL;
    const char *bracket = piece->keyword ? find_in(line, "(") : NULL,
               *value = piece->keyword ? find_in(line, " = ") : NULL;
    bool is_function = bracket && (!value || bracket < value);
    if (starts_as(text, "int main(")) {
        piece->kind = PIECE_FUNCTION;
    } else if (is_function && text.end[-1] == '}') {
        piece->head_end = find_in(text, " {");
        piece->kind = text.end - text.start > LARGEST_REPEATED ? PIECE_FUNCTION : PIECE_REPEATED;
    } else if (piece->keyword) {
        piece->head_end = value ? value : text.end - 1;
        piece->kind = is_function ? PIECE_PROTOTYPE : PIECE_DATA;
    }
}

static void place_functions(Splitter *splitter) {
    size_t size = 0;
    splitter->unit_count = 2;
    FOR_EACH (piece, splitter->pieces) {
        if (piece->kind != PIECE_FUNCTION || !piece->keyword) continue;
        piece->home = splitter->unit_count - 1;
        size += (size_t)(piece->item.text.end - piece->item.text.start);
        unsigned hash = 0;
        for (const char *c = piece->item.names.items[0]; *c; c++) hash = (hash ^ (unsigned char)*c) * 16777619;
        if (size < LARGEST_UNIT && (size < LEAST_UNIT || (hash >> 8) % CUT_ODDS)) continue;
        splitter->unit_count++;
        size = 0;
    }
    splitter->unit_count -= !size;
}

static const Piece *shared_namesake(const Splitter *splitter, const Piece *piece) {
    const Piece *other = table_get(&splitter->by_name, piece->item.names.items[0]);
    while (other && other->kind != PIECE_FUNCTION) other = other->namesake;
    return other;
}

static bool is_defined_in(const Piece *piece, int unit) {
    return piece->kind == PIECE_REPEATED || (piece->kind != PIECE_PROTOTYPE && piece->home == unit);
}

static void reach(Piece *piece, int unit, Pieces *reached) {
    if (piece->stamp == unit + 1) return;
    piece->stamp = unit + 1;
    VEC_PUSH(*reached, piece);
}

static int by_position(const void *a, const void *b) {
    return (*(Piece *const *)a)->position - (*(Piece *const *)b)->position;
}

static Pieces pieces_for(const Splitter *splitter, int unit) {
    Pieces reached = {0};
    FOR_EACH (piece, splitter->pieces) {
        if (piece->kind != PIECE_REPEATED && is_defined_in(piece, unit)) reach(piece, unit, &reached);
    }
    FOR_EACH (piece, reached) {
        CText text = {piece->item.text.start, is_defined_in(piece, unit) ? piece->item.text.end : piece->head_end};
        for (Name name; (name = next_identifier(&text));)
            for (Piece *used = table_get(&splitter->by_name, name); used; used = used->namesake)
                reach(used, unit, &reached);
    }
    qsort(reached.items, (size_t)reached.count, sizeof(Piece *), by_position);
    return reached;
}

// The next site that is code, and not part of a string literal; or null.
static const char *find_site(CText text) {
    for (const char *at = text.start; at < text.end; at++) {
        if (*at == SITE[0] && strncmp(at, SITE, strlen(SITE)) == 0) return at;
        if (*at != '"' && *at != '\'') continue;
        for (char quote = *at++; at < text.end && *at != quote;) at += 1 + (*at == '\\');
    }
    return NULL;
}

// Sites are numbered through the whole program, so a unit reads its own from a table in that of `main`.
static void add_text(Buffer *out, CText text, const char *table, Buffer *sites, int *site_count) {
    for (const char *site; table && (site = find_site(text));) {
        char *end;
        buffer_format(sites, "%ld,", strtol(site + strlen(SITE), &end, 10));
        buffer_format(out, "%.*s%s[%d]", (int)(site - text.start), text.start, table, (*site_count)++);
        text.start = end + 1;
    }
    buffer_add_bytes(out, text.start, (size_t)(text.end - text.start));
}

static const char *unit_text(Splitter *splitter, int unit) {
    Pieces pieces = pieces_for(splitter, unit);
    const char *table = NULL;
    FOR_EACH (piece, pieces) {
        if (unit && !table && piece->home == unit) table = arena_format("%s__sites", piece->item.names.items[0]);
    }
    Buffer out = {0}, sites = {0};
    int site_count = 0;
    buffer_add(&out, splitter->preamble);
    if (table) buffer_format(&out, "extern %sconst mochi_site %s[];\n", SHARED, table);
    FOR_EACH (piece, pieces) {
        CText text = piece->item.text;
        bool is_defined = is_defined_in(piece, unit);
        bool is_shared = piece->keyword && (piece->kind == PIECE_PROTOTYPE ? shared_namesake(splitter, piece) != NULL
                                                                           : piece->kind != PIECE_REPEATED);
        if (is_shared) {
            buffer_format(&out, "%s%s", is_defined ? "" : "extern ", SHARED);
            text = (CText){piece->keyword + strlen("static "), is_defined ? text.end : piece->head_end};
        }
        add_text(&out, text, table, &sites, &site_count);
        buffer_add(&out, is_shared && !is_defined ? ";\n" : "\n");
    }
    if (table)
        buffer_format(&splitter->site_tables, "%sconst mochi_site %s[] = {%s0};\n", SHARED, table, buffer_text(&sites));
    if (!unit) buffer_add(&out, buffer_text(&splitter->site_tables));
    return buffer_text(&out);
}

Names split_into_units(const char *program) {
    if (strlen(program) < LEAST_SPLIT_PROGRAM) return VEC_OF(Names, program);
    Splitter splitter = {0};
    Items items = outline_c(program);
    FOR_EACH (item, items) {
        if (item.kind == ITEM_INCLUDE)
            splitter.preamble = arena_format("%.*s\n", (int)(item.text.end - program), program);
        if (item.kind == ITEM_INCLUDE) continue;
        Piece *piece = NEW(Piece, .item = item, .position = item_index);
        classify(piece);
        VEC_PUSH(splitter.pieces, piece);
        FOR_EACH (name, item.names) {
            // A piece with several names, such as an enum, is the only one to have them.
            if (!name_index) piece->namesake = table_get(&splitter.by_name, name);
            table_put(&splitter.by_name, name, piece);
        }
    }
    place_functions(&splitter);
    Names units = {0};
    for (int unit = splitter.unit_count - 1; unit >= 0; unit--) VEC_PUSH(units, unit_text(&splitter, unit));
    return units;
}
