// Interned text: equal names are the same pointer, and each is an ordinary C string.
#ifndef MOCHI_SUPPORT_NAME_H
#define MOCHI_SUPPORT_NAME_H

#include "support/vec.h"

#include <stdint.h>

typedef const char *Name;
typedef VEC(Name) Names;

Name name_of(const char *text);

// The bytes may hold NUL, so this also interns string literals and composite table keys.
Name name_of_bytes(const void *bytes, size_t size);
size_t name_size(Name name);
uint32_t name_hash(Name name); // of its text

#endif
