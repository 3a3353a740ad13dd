#include "typed/type_facts.h"

#include "support/compilation.h"
#include "support/compile_limits.h"
#include "support/table.h"

struct TypeFacts {
    Table in_out_masks, consumed_masks, ordered;
    bool assumes_every_use;
};

static struct TypeFacts *facts(void) { return COMPILATION_PART(type_facts); }

void assume_every_use(void) { facts()->assumes_every_use = true; }

uint64_t writable_mask_of(const Type *type) {
    uint64_t mask = type->kind == TYPE_ANY ? UINT64_MAX : 0;
    FOR_EACH (parameter, type->arguments)
        if (!type_is_atomic(parameter) && parameter_index < LIMIT_PARAMETERS) mask |= UINT64_C(1) << parameter_index;
    return mask;
}

uint64_t in_out_mask_of(const Type *type) {
    if (facts()->assumes_every_use) return writable_mask_of(type);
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

bool keeps_order(const Type *type) { return facts()->assumes_every_use || table_get(&facts()->ordered, type); }
void set_keeps_order(const Type *type) { table_put(&facts()->ordered, type, type); }
