#include "typed/type_facts.h"

#include "support/compilation.h"
#include "support/table.h"

struct TypeFacts {
    Table in_out_masks, consumed_masks, ordered;
};

static struct TypeFacts *facts(void) { return COMPILATION_PART(type_facts); }

uint64_t in_out_mask_of(const Type *type) {
    const uint64_t *mask = table_get(&facts()->in_out_masks, type);
    return mask ? *mask : 0;
}

void set_in_out_mask(const Type *type, uint64_t mask) { table_put(&facts()->in_out_masks, type, NEW(uint64_t, mask)); }

uint64_t consumed_mask_of(const Type *type) {
    const uint64_t *mask = table_get(&facts()->consumed_masks, type);
    return mask ? *mask : 0;
}

void set_consumed_mask(const Type *type, uint64_t mask) {
    table_put(&facts()->consumed_masks, type, NEW(uint64_t, mask));
}

bool keeps_order(const Type *type) { return table_get(&facts()->ordered, type) != NULL; }
void set_keeps_order(const Type *type) { table_put(&facts()->ordered, type, type); }
