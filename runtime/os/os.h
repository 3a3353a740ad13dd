// All that the runtime needs from an operating system. The rest of it is ISO C on top of this header.
//
// Each family of systems has a folder that defines these functions. Any file can be compiled anywhere, and is empty
// unless mochi/platform.h selects its family, so a port adds files and changes none. The functions say what is wanted
// ("replace this file whole") and leave how to the system. They call nothing else in the runtime, and raise nothing.
//
// Paths and other text are UTF-8. One that fails gives false, null or -1 and sets errno, unless it says otherwise.
#ifndef MOCHI_OS_OS_H
#define MOCHI_OS_OS_H

#include "mochi/base.h"
#include "mochi/platform.h"

// Streams. The type is wide enough for a handle.
typedef intptr_t mochi_os_stream;
enum { MOCHI_OS_NO_STREAM = -1, MOCHI_OS_STDIN, MOCHI_OS_STDOUT, MOCHI_OS_STDERR };

// Both wait as long as it takes. Reading gives the number of bytes, 0 at the end. Writing is safe in a fault handler.
mochi_int mochi_os_read(mochi_os_stream stream, void *bytes, size_t size);
bool mochi_os_write_all(mochi_os_stream stream, const char *bytes, size_t size);
bool mochi_os_is_terminal(mochi_os_stream stream);
void mochi_os_close(mochi_os_stream stream);

// Files.
mochi_os_stream mochi_os_open_to_read(const char *path);
bool mochi_os_names_standard_input(const char *path);
mochi_int mochi_os_regular_size(mochi_os_stream file); // -1 for one that cannot be read twice, such as a pipe
bool mochi_os_rewind(mochi_os_stream file);
bool mochi_os_replace_file(const char *path, const char *bytes, size_t size); // a failure leaves a regular file whole
bool mochi_os_exists(const char *path);
void mochi_os_remove(const char *path); // a file or an empty folder, if it can
// Both make folders for this user alone.
bool mochi_os_make_folders(const char *path);             // with those above it; true if it was there
char *mochi_os_make_temporary_folder(const char *prefix); // gives its path, to be freed

typedef enum { MOCHI_OS_FILE = 1, MOCHI_OS_FOLDER = 2, MOCHI_OS_LINK = 4 } mochi_os_file_kind;
typedef struct {
    mochi_int size, modified, mode;
    mochi_int kinds; // a link also has the kind of what it leads to, and the other members are of that
} mochi_os_file_facts;
bool mochi_os_stat(const char *path, mochi_os_file_facts *facts);
bool mochi_os_list(const char *path, void (*add)(void *context, const char *name), void *context); // without . and ..
bool mochi_os_make_path(const char *path); // a folder and those above it, with the usual permissions
bool mochi_os_append(const char *path, const char *bytes, size_t size);
bool mochi_os_copy(const char *from, const char *to);
bool mochi_os_rename(const char *from, const char *to);
bool mochi_os_remove_tree(const char *path, bool with_contents); // follows no link
char *mochi_os_current_folder(void);                             // to be freed; with `/` between its parts

// Time.
mochi_time mochi_os_now(void);
mochi_dur mochi_os_steady_time(void); // from any start, and never set back
void mochi_os_sleep(mochi_dur duration);
// The user's time zone as a POSIX rule, for a system that keeps no file of it.
enum { MOCHI_OS_ZONE_RULE_SIZE = 128 };
void mochi_os_local_zone(char rule[MOCHI_OS_ZONE_RULE_SIZE]);

// This process.
const char *mochi_os_name(void); // "linux", "macos", "windows" or "wasi"; else "unix"
// After it, a closed pipe or a file at its size limit fails a write, and the arguments are in UTF-8.
void mochi_os_prepare_process(int *argc, char ***argv);
// `handler` runs when the process is told to stop, as by Ctrl-C. Unless it returns true, the process then ends as it
// would have. Otherwise that waits for mochi_os_obey_stop, but only for a moment.
void mochi_os_on_stop(bool (*handler)(void));
void mochi_os_obey_stop(void);
void mochi_os_end_with_parent(mochi_int parent); // for a copy of that process, where the system can
const char *mochi_os_getenv(const char *name);   // null when it is not set
mochi_int mochi_os_process_id(void);             // never 0

// How a process ended. Both are 0 for success.
typedef struct {
    int status, signal;
} mochi_os_ending;

// Calls run(number), which must not return, in a process that has this one's state, and waits for that. It takes a
// number rather than a pointer so that it could be passed to a new start of the program. ENOSYS without processes.
bool mochi_os_run_isolated(void (*run)(int number), int number, mochi_os_ending *ending);

// Other programs. A child has an empty standard input, and a channel in both directions as its stream `number`; or, if
// that is MOCHI_OS_STDIN, as its standard input and output.
typedef struct {
    intptr_t id;
    mochi_os_stream channel; // for mochi_os_read
} mochi_os_child;

bool mochi_os_child_start(mochi_os_child *child, const char *const command[], int number);
bool mochi_os_child_send(const mochi_os_child *child, const char *bytes, size_t size);
// Closes the channel and waits. A child that outlasts the wait is left running, and counts as a success.
mochi_os_ending mochi_os_child_stop(const mochi_os_child *child, int most_milliseconds);

// A program that is run to its end. Unless it shares this process's streams, it is fed and drained at the same time.
typedef struct {
    const char *const *command, *const *settings; // both end with null; a setting is NAME=VALUE
    const char *folder;                           // or null
    bool shares_streams;
    const char *input;
    size_t input_size;
    mochi_dur limit; // or 0. Past it, the program is killed and the failure is ETIMEDOUT
    void (*receive)(void *context, mochi_os_stream from, const char *bytes, size_t size);
    void *context;
} mochi_os_errand;
bool mochi_os_run(const mochi_os_errand *errand, mochi_os_ending *ending);

// Libraries, which stay loaded. None of these sets errno.
// `name` is a file, or a short name such as "m". *reason, to be freed, is null or why the first try failed.
void *mochi_os_library_open(const char *name, char **reason);
void *mochi_os_library_open_version(const char *short_name, int version);
void *mochi_os_library_symbol(void *library, const char *symbol);
void mochi_os_flush_c_output(void); // what a library has printed through stdio; cheap when that is nothing

// Pages, for objects of MOCHI_OS_HUGE_SIZE bytes or more.
enum { MOCHI_OS_HUGE_SIZE = 2 << 20 };
void *mochi_os_huge_alloc(size_t size);
void mochi_os_huge_free(void *object, size_t size);
void *mochi_os_huge_resize(void *object, size_t old_size, size_t new_size);

// Stacks. A handler runs on a small stack of its own at a bad memory access. For an overflow it gets the frame that
// was running, if that is known, and must not return. After any other fault it returns, and the program crashes.
typedef void mochi_os_fault_handler(bool is_overflow, const void *frame);
bool mochi_os_run_on_large_stack(void (*run)(void), mochi_os_fault_handler *on_fault);

typedef struct {
    char *low, *high;
} mochi_os_stack;
mochi_os_stack mochi_os_current_stack(void); // the large one; nulls without it

#if MOCHI_GUEST
mochi_os_stack mochi_os_thread_stack(void); // as the system made it; nulls if it does not say
// One lock, for the host's threads.
void mochi_os_take_turn(void);
void mochi_os_end_turn(void);
#endif

// For posix/: one `write`, which sends no signal.
mochi_int mochi_os_write_some(mochi_os_stream stream, const void *bytes, size_t size);

#if MOCHI_TASKS
// Threads. They never end. Where the system has none, they take turns, and change over only in mochi_os_wait.
bool mochi_os_thread_start(void (*run)(void *context), void *context); // on a large stack of its own
int mochi_os_processor_count(void);
// Waits while *word is `value`, for at most `limit` unless that is negative. It may also return for no reason.
void mochi_os_wait(uint32_t *word, uint32_t value, mochi_dur limit);
void mochi_os_wake(uint32_t *word); // one thread that waits on it

// One turn of a loop that waits for another processor.
MOCHI_HELPER void mochi_os_relax(void) {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}
#endif

// Encodings, by the names that iconv gives them.
typedef struct mochi_os_converter mochi_os_converter;
mochi_os_converter *mochi_os_converter_open(const char *from, const char *to);
// Advances both sides. It stops with E2BIG for lack of room, EILSEQ at a wrong character and EINVAL at half of one.
bool mochi_os_convert(mochi_os_converter *converter, const char **from, size_t *size, char **to, size_t *room);
void mochi_os_converter_close(mochi_os_converter *converter);

#endif
