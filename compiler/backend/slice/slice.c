#include <string.h>

#include "backend/slice/graph.h"
#include "backend/slice/variant.h"
#include "support/embedded.h"
#include "support/path.h"
#include "syntax/text.h"

static const char RUNTIME_ROOT[] = "runtime/", INCLUDE_ROOT[] = "runtime/include/";
static const char INLINE_ROOT[] = "runtime/include/mochi/inline/", STAND_IN_ROOT[] = "runtime/stand_ins/";

// For a longer program, compiling all the prototypes takes less time than finding those that it uses.
enum { LONGEST_SEARCHED_PROGRAM = 200 << 10 };

typedef struct {
    VEC(SliceNode *) nodes;
    bool is_reached;
} Declarers;

static void declare(Table *scope, Name name, SliceNode *node) {
    Declarers *declarers = table_get(scope, name);
    if (!declarers) table_put(scope, name, declarers = NEW_ARRAY(Declarers, 1));
    VEC_PUSH(declarers->nodes, node);
}

// A C file may define one that a header only declares.
static bool completes_struct(const Slice *slice, const Item *item, Name name) {
    return text_starts_with(item->text.start, "struct ") && table_get(&slice->globals, name);
}

static SliceFile *load_file(Slice *slice, const EmbeddedFile *source);

static SliceFile *load_header(Slice *slice, const char *includer, Name header) {
    const EmbeddedFile *source = embedded_find(arena_format("%s%s", INCLUDE_ROOT, header));
    if (!source && includer) source = embedded_find(path_join(path_folder(includer), header));
    if (!source && slice->absent & facility_of_header(arena_format("%s ", header)))
        source = embedded_find(arena_format("%s%s", STAND_IN_ROOT, header));
    return source ? load_file(slice, source) : NULL;
}

static SliceFile *load_file(Slice *slice, const EmbeddedFile *source) {
    SliceFile *file = table_get(&slice->files_by_path, source);
    if (file) return file;
    file = NEW(SliceFile, .path = source->path, .is_header = !path_ends_with(source->path, ".c"));
    table_put(&slice->files_by_path, source, file);
    VEC_PUSH(slice->files, file);
    if (slice->depth == SLICE_PROTOTYPES && text_starts_with(source->path, INLINE_ROOT)) return file;

    Items items = outline_c(settle_variant(source->bytes, slice->variant));
    file->nodes.items = NEW_ARRAY(SliceNode, items.count);
    FOR_EACH (item, items) {
        SliceNode *node = &file->nodes.items[file->nodes.count++];
        *node = (SliceNode){.item = &items.items[item_index], .file = file};
        if (item.kind == ITEM_INCLUDE) {
            node->included = load_header(slice, file->path, item.names.items[0]);
            continue;
        }
        FOR_EACH (name, item.names) {
            // A function that is declared static may be defined without the word.
            bool is_local = !file->is_header && (item.is_local || table_get(&file->locals, name)) &&
                            !completes_struct(slice, &item, name);
            declare(is_local ? &file->locals : &slice->globals, name, node);
        }
    }
    return file;
}

static void reach_file(Slice *slice, SliceFile *file);

static void reach_node(Slice *slice, SliceNode *node) {
    if (node->is_reached) return;
    node->is_reached = true;
    node->origin = slice->origin;
    reach_file(slice, node->included ? node->included : node->file);
    if (node->item->kind != ITEM_INCLUDE) VEC_PUSH(slice->pending, node);
}

static void reach_file(Slice *slice, SliceFile *file) {
    if (file->is_reached) return;
    file->is_reached = true;
    bool is_whole = slice->depth == SLICE_FILES && !file->is_header;
    FOR_EACH (node, file->nodes) {
        if (is_whole || (node.item->kind != ITEM_DECLARATION && node.item->kind != ITEM_MACRO))
            reach_node(slice, &file->nodes.items[node_index]);
    }
}

static bool declares(const Item *item, Name name) {
    FOR_EACH (own, item->names)
        if (own == name) return true;
    return false;
}

static void need(Slice *slice, Facilities facility) {
    if (facility & ~slice->needs.facilities) slice->needs.origins[__builtin_ctz(facility)] = slice->origin;
    slice->needs.facilities |= facility;
}

// `file` is null for the program, whose own names never stand for a library's.
static void reach_names(Slice *slice, const SliceFile *file, const Item *item) {
    CText text = item->text;
    for (Name name; (name = next_identifier(&text));) {
        if (declares(item, name)) continue; // or `extern T a, b;` would bring in both definitions
        Declarers *declarers = file ? table_get(&file->locals, name) : NULL;
        if (!declarers) declarers = table_get(&slice->globals, name);
        if (!declarers && file) need(slice, facility_of_identifier(name));
        if (!declarers || declarers->is_reached) continue;
        if (!file) slice->origin = name;
        if (slice->depth >= SLICE_DEFINITIONS) need(slice, facility_of_entry(name));
        declarers->is_reached = true;
        FOR_EACH (node, declarers->nodes) reach_node(slice, node);
    }
}

static void reach_everything(Slice *slice) {
    FOR_EACH (file, slice->files) {
        for (int i = 0; i < file->nodes.count; i++) reach_node(slice, &file->nodes.items[i]);
    }
}

static void split_program(Slice *slice, const char *program) {
    static const char INCLUDE[] = "#include <";
    const char *rest = strstr(program, INCLUDE);
    slice->preamble = arena_text(program, (size_t)(rest - program));
    for (; strncmp(rest, INCLUDE, strlen(INCLUDE)) == 0; rest = strchr(rest, '\n') + 1) {
        const char *header = rest + strlen(INCLUDE);
        VEC_PUSH(slice->roots, load_header(slice, NULL, name_of_bytes(header, strcspn(header, ">"))));
    }
    slice->program = rest;
}

static void replace_optional_functions(Slice *slice, const char *names) {
    for (; names && *names; names = strchr(names, ' ') + 1) {
        Name name = name_of_bytes(names, strcspn(names, " "));
        if (!strstr(slice->program, name)) continue;
        table_put(&slice->globals, name, NEW(Declarers, .is_reached = true));
        slice->program = arena_format("#define %s() 0\n%s", name, slice->program);
    }
}

static bool is_source_of(const Slice *slice, const char *path) {
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++) {
        const char *folder = facility_infos[facility].folder;
        if (folder && has_facility(slice->absent, facility) && text_starts_with(path, folder)) return false;
    }
    return text_starts_with(path, RUNTIME_ROOT) && path_ends_with(path, ".c") &&
           (slice->variant.has_tasks || !text_starts_with(path, "runtime/tasks/")) &&
           (slice->variant.is_guest || !text_starts_with(path, "runtime/guest/"));
}

static Slice *make_slice(const char *program, SliceDepth depth, Facilities absent) {
    Slice *slice = NEW(Slice, .depth = depth, .variant = {uses_tasks(program), is_guest(program)}, .absent = absent);
    split_program(slice, program);
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++)
        if (has_facility(absent, facility)) replace_optional_functions(slice, facility_infos[facility].optional);
    for (int i = 0; depth >= SLICE_DEFINITIONS && i < embedded_file_count; i++)
        if (is_source_of(slice, embedded_files[i].path)) load_file(slice, &embedded_files[i]);

    FOR_EACH (root, slice->roots) reach_file(slice, root);
    size_t size = strlen(slice->program);
    if (depth == SLICE_PROTOTYPES && size > LONGEST_SEARCHED_PROGRAM)
        reach_everything(slice);
    else
        reach_names(slice, NULL, &(Item){.text = {slice->program, slice->program + size}});
    FOR_EACH (node, slice->pending) {
        slice->origin = node->origin;
        reach_names(slice, node->file, node->item);
    }
    return slice;
}

Slice *slice_runtime(const char *program, SliceDepth depth) {
    return make_slice(program, depth, FACILITY_BIT(WINDOWS));
}

Slice *slice_runtime_without(const char *program, Facilities absent) {
    return make_slice(program, SLICE_DEFINITIONS, absent);
}

Needs slice_needs(const Slice *slice) { return slice->needs; }

void slice_omit(Slice *slice, Facility facility) { slice->needs.facilities &= ~(1U << facility); }

Names slice_sources(const Slice *slice) {
    Names paths = {0};
    FOR_EACH (file, slice->files)
        if (file->is_reached && !file->is_header) VEC_PUSH(paths, file->path);
    return paths;
}
