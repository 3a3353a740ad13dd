// Whole files.
#ifndef MOCHI_HOST_FILE_H
#define MOCHI_HOST_FILE_H

#include "../core/buffer.h"
#include "mochi/mochi.h"

// Each raises MOCHI_ERR_FETCH and is false on failure. A failed write leaves an existing regular file as it was.
bool mochi_file_read(mochi_str path, mochi_buffer *buffer, mochi_site site);
bool mochi_file_write(mochi_str path, const char *bytes, size_t size, mochi_site site);

#endif
