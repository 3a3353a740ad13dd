// Lists whose links lie in their members, so that joining and leaving take constant time and no memory.
#ifndef MOCHI_TASKS_CHAIN_H
#define MOCHI_TASKS_CHAIN_H

#include "mochi/base.h"

typedef struct mochi_link {
    struct mochi_link *previous, *next;
    void *member; // null while it is in no chain
} mochi_link;

// Zeroed, it is empty.
typedef struct {
    mochi_link *first, *last;
} mochi_chain;

MOCHI_HELPER void mochi_chain_add(mochi_chain *chain, mochi_link *link, void *member) {
    *link = (mochi_link){chain->last, NULL, member};
    *(chain->last ? &chain->last->next : &chain->first) = link;
    chain->last = link;
}

// Gives its member, or null if it was in no chain.
MOCHI_HELPER void *mochi_chain_remove(mochi_chain *chain, mochi_link *link) {
    void *member = link ? link->member : NULL;
    if (!member) return NULL;
    *(link->previous ? &link->previous->next : &chain->first) = link->next;
    *(link->next ? &link->next->previous : &chain->last) = link->previous;
    __atomic_store_n(&link->member, NULL, __ATOMIC_RELEASE);
    return member;
}

MOCHI_HELPER void *mochi_chain_take(mochi_chain *chain) { return mochi_chain_remove(chain, chain->first); }

#endif
