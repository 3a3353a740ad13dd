// What changes while a program runs, in two places: mochi_task for what belongs to one thread, and mochi_process for
// what all share. Without tasks there is one thread, so both are plain globals and cost no indirection.
//
// The few variables that generated code touches are symbols of their own, declared in the public headers, so that it
// need not know these layouts. state.c defines them beside the struct that they belong with.
#ifndef MOCHI_CORE_STATE_H
#define MOCHI_CORE_STATE_H

#include "../host/lines.h"
#include "../os/os.h"
#include "buffer.h"
#include "mochi/mochi.h"
#include "threads.h"

// The byte offsets of evenly spaced code points in one text; see text/str_index.c.
typedef struct {
    uint64_t stamp;
    const mochi_text *text;
    uint32_t *offsets;
    size_t count, capacity;
} mochi_milestones;

enum { MOCHI_MILESTONE_TABLES = 8, MOCHI_TRACE_CACHE_SIZE = 256 };

typedef struct {
    struct {
        char *chunk; // the part of the latest chunk that is not yet cut into pages
        size_t chunk_left, chunk_size;
        mochi_int in_use;      // bytes
        mochi_buffer deferred; // objects whose destructors were too deep to run
    } heap;
    mochi_buffer output;          // with tasks, only an unfinished line; see tasks/output.c
    size_t output_threshold;      // the size at which it is flushed; 0 until the first line
    volatile bool is_output_busy; // it is being written or moved, so a signal's handler must leave it alone
    mochi_buffer error_line;      // what `eprint` has of an unfinished line
    struct {
        void *session;   // kept, so that requests to one server share a connection
        mochi_int owner; // the process that opened it
    } http;
#if MOCHI_TASKS
    struct mochi_thread *thread; // null at the top level, until it first needs one
    struct mochi_future *future; // of the task that runs; null at the top level
    mochi_buffer received;       // a value between mochi_task_receive and mochi_task_received
    uint32_t hunger_seen, turn;  // see tasks/depot.c; where a receive from several channels starts
#endif
    struct {
        bool are_caught;      // inside a `try`
        mochi_buffer handled; // a stack of the errors whose `catch` is running, each with a count of its own
    } errors;
    struct {
        bool are_running;
        mochi_buffer waiting, stop_hooks; // closures of type `fun(): unit`
    } events;
    struct mochi_patterns *patterns; // those of std/regex that are compiled
    struct mochi_zone *zones;        // those of std/time that have been read
    mochi_c_callback *callbacks;     // those that C may call now, the latest first
    mochi_str changed_variable;
    mochi_site copying_site; // for `--copies`
    mochi_buffer pinned;     // a stack of addresses; see any/write.c
    struct {
        bool is_seeded;
        uint64_t counter, tasks_started;
    } random;
    mochi_milestones milestones[MOCHI_MILESTONE_TABLES];
    struct {
        uintptr_t return_address;
        const char *site;
    } trace_cache[MOCHI_TRACE_CACHE_SIZE]; // last, so that its page stays untouched until an error
} mochi_task_state;

typedef struct {
    const mochi_program *program;
    int argument_count, status;
    char **arguments;
    mochi_buffer exit_actions, finish_actions;
    void (*on_failure)(void); // may leave by itself, before a failure ends the program

    mochi_lines input;
    bool shares_input; // with another reader, so nothing is read ahead
    struct {
        mochi_int live_objects, live_buffers;
        mochi_int until_failure; // allocations
        struct mochi_checked_object *freed;
    } heap_check;
    uint32_t last_stamp; // of a table of milestones
#if MOCHI_TASKS
    struct {
        mochi_lock actions, bridges, clock, copies, ending, heap_check, http, input;
    } locks;
#endif

    struct {
        bool is_real, is_seeded; // by MOCHI_NOW_SEED; neither until the first use
        mochi_int seed;
    } clock;
    struct {
        const char *start, *end;
    } trace_notes;               // of code that was compiled in memory
    struct mochi_copies *copies; // these two are null without `--copies`
    void (*on_copy)(const void *shared, size_t bytes);
    bool has_warned_of_echo;
    struct mochi_bridge *bridges; // the processes of other languages
    bool stops_bridges_at_exit;
} mochi_process_state;

extern MOCHI_PER_THREAD mochi_task_state mochi_task;
extern mochi_process_state mochi_process;

#endif
