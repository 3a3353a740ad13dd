// Bringing back what was written into a copy of a place. Only that comes back, so the rest of the place keeps what the
// copy could not hold, and what was written there meanwhile:
//
//     fun restock(item: Item) { item.qty += 1 }
//     restock(doc.items[0])    // the element keeps the keys that Item lacks
//
// What was written is found by comparing the copy with the value that it started from.
#ifndef MOCHI_LOWER_PLACES_WRITE_BACK_H
#define MOCHI_LOWER_PLACES_WRITE_BACK_H

#include "lower/places/place.h"

// Both give a path that may be changed until close_places. Only during the second may the place change in another way.
Value *open_copy(Place *place, WriteBacks *pending);
Value *open_shared_copy(Place *place, WriteBacks *pending);
void close_copy(const WriteBack *copy);
// Adds a call that works on the open places. What it has written into their copies comes back after an error too.
void append_call_on(Instr *call, WriteBacks pending);

#endif
