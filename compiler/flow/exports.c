// Finds the types that cross between a library and C.
#include "typed/exports.h"

#include "flow/passes.h"
#include "support/table.h"
#include "typed/type_facts.h"
#include "types/layout.h"

static void add_type(Exports *exports, Table *seen, Type *type) {
    if (table_get(seen, type)) return;
    table_put(seen, type, type);
    Types parts = type_parts(type);
    FOR_EACH (part, parts) add_type(exports, seen, part);
    if (type_is_table(type)) {
        add_type(exports, seen, type_list(type->key));
        set_keeps_order(type); // so that its slots are the same in every library
    }
    VEC_PUSH(exports->types, type);
}

void find_exported_types(Exports *exports) {
    Types named = exports->types;
    Table seen = {0};
    exports->types = (Types){0};
    add_type(exports, &seen, type_basic(TYPE_STRING));
    FOR_EACH (type, named) add_type(exports, &seen, type);
    FOR_EACH (export, exports->functions) {
        FOR_EACH (parameter, export.function->parameters) add_type(exports, &seen, parameter->type);
        add_type(exports, &seen, export.function->result);
    }
}
