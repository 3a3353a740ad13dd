// The tree that JSON and YAML have in common.
#ifndef MOCHI_DATA_NODE_H
#define MOCHI_DATA_NODE_H

#include "mochi/limits.h"
#include "slice.h"

typedef enum {
    MOCHI_NODE_NULL,
    MOCHI_NODE_BOOL,
    MOCHI_NODE_NUMBER,
    MOCHI_NODE_TEXT,
    MOCHI_NODE_LIST,
    MOCHI_NODE_MAP, // its children are key, value, key, value...
} mochi_node_kind;

// Both count from 1, and columns count code points. A cell of a table has the column 0.
typedef struct {
    mochi_int line, column;
} mochi_position;

typedef struct mochi_node {
    mochi_node_kind kind;
    bool is_plain;    // an unquoted scalar of YAML, which is text wherever a string is wanted
    bool is_float;    // by its tag, however it is written
    mochi_slice text; // of a scalar; a number is as it was written
    mochi_position position;
    struct mochi_node *first, *next;
    const struct mochi_node *tag; // holds the text of a tag of YAML that is not one of the core's, or is null
} mochi_node;

#define MOCHI_YAML_TAG_PREFIX "tag:yaml.org,2002:" // which is written `!!`

#endif
