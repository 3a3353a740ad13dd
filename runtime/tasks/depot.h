// Each thread has its own free lists, and an object that has moved is freed into its receiver's. So that a sender does
// not take new memory for ever, free objects find their way back through a common depot.
#ifndef MOCHI_TASKS_DEPOT_H
#define MOCHI_TASKS_DEPOT_H

#include "mochi/base.h"

// A thread is about to take memory from the system. The others then give up their free lists at their next chance.
void mochi_depot_note_hunger(void);
void mochi_depot_give_if_wanted(void);
void mochi_depot_give(void);

// Puts some objects into the empty free list for this size, if the depot has any.
bool mochi_depot_refill(size_t size);

#endif
