// A slice from the inside: slice.c marks what is reached, and slice_text.c writes it out.
#ifndef MOCHI_BACKEND_SLICE_GRAPH_H
#define MOCHI_BACKEND_SLICE_GRAPH_H

#include "backend/slice/outline.h"
#include "backend/slice/slice.h"
#include "backend/slice/variant.h"
#include "support/table.h"

typedef struct SliceFile SliceFile;

typedef struct {
    const Item *item;
    SliceFile *file;
    SliceFile *included; // for an #include of one of the runtime's own headers
    Name origin;         // the program's name that first led here
    bool is_reached;
} SliceNode;

struct SliceFile {
    const char *path;
    bool is_header, is_reached, is_written;
    VEC(SliceNode) nodes;
    Table locals; // of a C file: from a name to the nodes that declare it
};

struct Slice {
    SliceDepth depth;
    RuntimeVariant variant;
    const char *preamble, *program; // the generated C: up to its #include, and after it
    VEC(SliceFile *) roots;         // what it includes
    VEC(SliceFile *) files;
    Table files_by_path;
    Table globals; // as `locals`, for what headers declare and C files export
    VEC(SliceNode *) pending;
    Name origin; // of what is being reached
    Needs needs;
    Facilities absent;
};

#endif
