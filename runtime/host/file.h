// Whole files.
#ifndef MOCHI_HOST_FILE_H
#define MOCHI_HOST_FILE_H

#include "../core/buffer.h"
#include "mochi/mochi.h"

// The path for the system, in `storage`. One with a NUL in it, which the system would take for a shorter one, gives
// null and sets errno.
const char *mochi_file_name(mochi_str path, mochi_buffer *storage);
void mochi_file_raise(const char *action, mochi_str path, int number, mochi_site site); // of an errno value

// Each raises MOCHI_ERR_FETCH and is false on failure. A failed write leaves an existing regular file as it was.
bool mochi_file_read(mochi_str path, mochi_buffer *buffer, mochi_site site);
bool mochi_file_write(mochi_str path, const char *bytes, size_t size, mochi_site site);

#endif
