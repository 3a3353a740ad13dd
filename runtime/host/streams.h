// host/ is a program's dealings with the world: its streams, files, the clock, HTTP, and other languages. It decides
// what is buffered and how a failure is worded, and leaves the system calls to os/.
//
// Standard output is buffered. So that things appear in order, whatever waits, or lets someone else write, flushes
// first.
#ifndef MOCHI_HOST_STREAMS_H
#define MOCHI_HOST_STREAMS_H

#include "../core/buffer.h"
#include "../os/os.h"
#include "mochi/mochi.h"

// Standard output: add to mochi_task.output, then call mochi_output_written. A failed write ends the program.
void mochi_output_written(void);
_Noreturn void mochi_output_fail(void); // after a write that has set errno
enum { MOCHI_OUTPUT_BLOCK_SIZE = 32 << 10 };

void mochi_write_error(const char *text); // allocates nothing

// None raises; a failure sets errno.
bool mochi_input_read_some(mochi_buffer *buffer); // what input() has read ahead, or else a block; none at the end
bool mochi_input_read_all(mochi_buffer *buffer);
mochi_int mochi_read_block(mochi_os_stream stream,
                           mochi_buffer *buffer); // the bytes added: 0 at the end, -1 on failure

#endif
