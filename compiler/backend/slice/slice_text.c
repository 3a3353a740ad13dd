#include <string.h>

#include "backend/slice/graph.h"
#include "support/buffer.h"
#include "syntax/text.h"

typedef struct {
    size_t start;   // of its #if in the output
    bool has_items; // else it is taken back at its #endif
} Conditional;

typedef struct {
    const Slice *slice;
    Buffer out;
    VEC(Conditional) open;
    Table taken; // from a top-level name to the file that has it, or to the slice for the program
} Writer;

static void write_text(Writer *writer, CText text) {
    buffer_add_bytes(&writer->out, text.start, (size_t)(text.end - text.start));
    buffer_add_char(&writer->out, '\n');
}

// A library keeps its runtime to itself, but for the one function that all libraries share.
static bool is_private_to_library(const Item *item) {
    if (item->kind != ITEM_DECLARATION || item->is_local || !item->names.count) return false;
    const char *text = item->text.start, *name = item->names.items[0];
    bool is_only_a_tag = text_starts_with(text, arena_format("struct %s;", name));
    return text_starts_with(name, "mochi_") && !is_only_a_tag && name != name_of("mochi_this_host_thread") &&
           !text_starts_with(text, "MOCHI_HELPER") && !text_starts_with(text, "MOCHI_INLINE") &&
           !text_starts_with(text, "_Static_assert");
}

static void write_item(Writer *writer, const Item *item) {
    CText text = item->text;
    bool is_hidden = writer->slice->variant.is_guest && is_private_to_library(item);
    if (is_hidden) buffer_add(&writer->out, "static ");
    if (is_hidden && text_starts_with(text.start, "extern ")) text.start += strlen("extern ");
    write_text(writer, text);
}

static void note_content(Writer *writer) {
    for (int i = 0; i < writer->open.count; i++) writer->open.items[i].has_items = true;
}

static void write_conditional(Writer *writer, const Item *item) {
    if (item->kind == ITEM_IF) VEC_PUSH(writer->open, (Conditional){.start = writer->out.size});
    write_text(writer, item->text);
    if (item->kind != ITEM_ENDIF) return;
    Conditional closed = writer->open.items[--writer->open.count];
    if (!closed.has_items) writer->out.size = closed.start;
}

static bool is_needed(const Writer *writer, const SliceNode *node) {
    if (node->item->kind != ITEM_INCLUDE) return node->is_reached;
    Facilities facility = facility_of_header(node->item->names.items[0]);
    return !facility || facility & writer->slice->needs.facilities;
}

// The C files now share one translation unit, so a local name that is taken gets a suffix until the file ends.
// Returns the macros to forget then.
static Names rename_locals(Writer *writer, const SliceFile *file) {
    Names macros = {0};
    Table seen = {0};
    FOR_EACH (node, file->nodes) {
        FOR_EACH (name, node.item->names) {
            if (!node.is_reached || !table_get(&file->locals, name) || table_get(&seen, name)) continue;
            table_put(&seen, name, name);
            bool is_macro = node.item->kind == ITEM_MACRO;
            bool is_taken = table_get(&writer->taken, name) || table_get(&writer->slice->globals, name);
            if (!is_macro && is_taken)
                buffer_format(&writer->out, "#define %s %s_%zu\n", name, name, writer->taken.count);
            if (is_macro || is_taken) VEC_PUSH(macros, name);
            if (!is_macro) table_put(&writer->taken, name, file);
        }
    }
    return macros;
}

static void write_file(Writer *writer, SliceFile *file);

typedef enum { PART_INCLUDES = 1, PART_REST = 2, PART_ALL = PART_INCLUDES | PART_REST } Part;

static void write_part(Writer *writer, const SliceFile *file, Part part) {
    FOR_EACH (node, file->nodes) {
        ItemKind kind = node.item->kind;
        if (kind == ITEM_IF || kind == ITEM_ELSE || kind == ITEM_ENDIF) {
            write_conditional(writer, node.item);
        } else if (!(part & (kind == ITEM_INCLUDE ? PART_INCLUDES : PART_REST))) {
            continue;
        } else if (node.included) {
            write_file(writer, node.included);
        } else if (is_needed(writer, &node)) {
            write_item(writer, node.item);
            note_content(writer);
        }
    }
}

static void write_file(Writer *writer, SliceFile *file) {
    if (file->is_written) return;
    file->is_written = true;
    if (file->is_header) {
        write_part(writer, file, PART_ALL);
        return;
    }
    buffer_format(&writer->out, "\n// %s\n", file->path);
    write_part(writer, file, PART_INCLUDES);
    Names macros = rename_locals(writer, file);
    write_part(writer, file, PART_REST);
    FOR_EACH (macro, macros) buffer_format(&writer->out, "#undef %s\n", macro);
    table_put(&writer->taken, file, file); // so that no two files get one suffix
}

const char *slice_text(Slice *slice, const char *extra) {
    Writer writer = {.slice = slice};
    buffer_add(&writer.out, slice->preamble);
    FOR_EACH (root, slice->roots) write_file(&writer, root);
    buffer_add(&writer.out, slice->program);
    buffer_add(&writer.out, extra);
    if (slice->depth >= SLICE_DEFINITIONS) {
        Items program = outline_c(slice->program);
        FOR_EACH (item, program)
            FOR_EACH (name, item.names) table_put(&writer.taken, name, slice);
        FOR_EACH (file, slice->files)
            if (file->is_reached) write_file(&writer, file);
    }
    return buffer_text(&writer.out);
}
