// A handle is something outside the heap, such as an open file, that is closed when its last owner lets go of it.
//
// A closure's environment is already a counted object with a destructor of its own, so a handle is a closure that does
// nothing, and the compiler needs no further type. The library wraps it in a record:
//
//     type Lines { file: fun(): unit }
//     extern fun mochi_lines_open(path: string): fun(): unit ! fs, fail
//
// Copies of a handle share what it holds. One that is still alive when the program ends may never be closed.
#ifndef MOCHI_CORE_HANDLE_H
#define MOCHI_CORE_HANDLE_H

#include "mochi/mochi.h"

// Releases what the content holds. It must not raise. It also tells one kind of handle from another.
typedef void mochi_handle_closer(void *content);

// The content is `size` zero bytes. After a failure to fill it in, release the handle with MOCHI_ENV_RELEASE.
mochi_closure mochi_handle_new(size_t size, mochi_handle_closer *close);

// Null for any other function, which a program can put in the record.
void *mochi_handle_content(mochi_closure handle, mochi_handle_closer *close);

#endif
