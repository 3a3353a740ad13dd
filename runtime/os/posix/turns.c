// WebAssembly has one thread and cannot switch stacks, so ours take turns on the one stack. Binaryen's Asyncify pass
// lets a call return all the way out, saving its locals, and later go back in. A thread that waits is then two blocks
// of bytes: those locals, and its part of the C stack.
#include "../os.h"

#if MOCHI_TASKS
#if MOCHI_OS_WASI

#include <stdlib.h>
#include <string.h>

enum { TURNS_MOST_LOCALS = 16 << 20 }; // bytes

typedef struct {
    char *next, *end;
} TurnsLocals;

__attribute__((import_module("asyncify"), import_name("start_unwind"))) void turns_start_unwind(TurnsLocals *locals);
__attribute__((import_module("asyncify"), import_name("stop_unwind"))) void turns_stop_unwind(void);
__attribute__((import_module("asyncify"), import_name("start_rewind"))) void turns_start_rewind(TurnsLocals *locals);
__attribute__((import_module("asyncify"), import_name("stop_rewind"))) void turns_stop_rewind(void);

typedef struct Turn {
    struct Turn *next; // they form a ring
    void (*run)(void *context);
    void *context;
    const uint32_t *word; // null when it may run
    mochi_dur deadline;
    char *saved; // null before its first turn
    size_t locals_size, stack_size;
} Turn;

static struct {
    Turn *current;
    bool is_rewinding;
    char *room;
    TurnsLocals locals;
    void (*entry)(void);
} turns;

int mochi_os_processor_count(void) { return 1; }

bool mochi_os_thread_start(void (*run)(void *context), void *context) {
    Turn *turn = malloc(sizeof *turn);
    if (!turn) return false;
    *turn = (Turn){turns.current ? turns.current->next : turn, run, context, NULL, 0, NULL, 0, 0};
    *(turns.current ? &turns.current->next : &turns.current) = turn;
    return true;
}

__attribute__((noinline)) static void turns_yield(void) {
    if (turns.is_rewinding) {
        turns_stop_rewind();
        turns.is_rewinding = false;
    } else {
        turns.locals = (TurnsLocals){turns.room, turns.room + TURNS_MOST_LOCALS};
        turns_start_unwind(&turns.locals);
    }
}

void mochi_os_wait(uint32_t *word, uint32_t value, mochi_dur limit) {
    if (*word != value) return;
    turns.current->word = word;
    if (limit < 0 || __builtin_add_overflow(mochi_os_steady_time(), limit, &turns.current->deadline))
        turns.current->deadline = INT64_MAX;
    turns_yield();
}

void mochi_os_wake(uint32_t *word) {
    Turn *turn = turns.current->next;
    while (turn != turns.current && turn->word != word) turn = turn->next;
    if (turn->word == word) turn->word = NULL;
}

MOCHI_HELPER char *turns_stack_pointer(void) {
    char *pointer;
    __asm__ volatile(".globaltype __stack_pointer, i32\nglobal.get __stack_pointer\nlocal.set %0" : "=r"(pointer));
    return pointer;
}

MOCHI_HELPER void turns_set_stack_pointer(const char *pointer) {
    __asm__ volatile(".globaltype __stack_pointer, i32\nlocal.get %0\nglobal.set __stack_pointer"
                     :
                     : "r"(pointer)
                     : "memory");
}

// Is false when the thread has ended, or cannot be saved.
__attribute__((noinline)) static bool turns_take(Turn *turn) {
    char *base = turns_stack_pointer();
    turns_set_stack_pointer(base - turn->stack_size);
    if (turn->saved) {
        memcpy(turns.room, turn->saved, turn->locals_size);
        memcpy(base - turn->stack_size, turn->saved + turn->locals_size, turn->stack_size);
        turns.locals = (TurnsLocals){turns.room + turn->locals_size, turns.room + TURNS_MOST_LOCALS};
        turns.is_rewinding = true;
        turns_start_rewind(&turns.locals);
    }
    turn->run(turn->context);
    turns_stop_unwind();
    if (!turn->word) return false;
    turn->locals_size = (size_t)(turns.locals.next - turns.room);
    turn->stack_size = (size_t)(base - turns_stack_pointer());
    turn->saved = realloc(turn->saved, turn->locals_size + turn->stack_size);
    if (turn->saved) {
        memcpy(turn->saved, turns.room, turn->locals_size);
        memcpy(turn->saved + turn->locals_size, base - turn->stack_size, turn->stack_size);
    }
    turns_set_stack_pointer(base);
    return turn->saved;
}

static Turn *turns_next(void) {
    for (;;) {
        mochi_dur earliest = INT64_MAX, now = 0;
        Turn *turn = turns.current;
        do {
            turn = turn->next;
            if (turn->word && turn->deadline < INT64_MAX && !now) now = mochi_os_steady_time();
            if (!turn->word || turn->deadline <= now) return turn;
            if (turn->deadline < earliest) earliest = turn->deadline;
        } while (turn != turns.current);
        mochi_os_sleep(earliest - now);
    }
}

static void turns_enter(void *unused) {
    (void)unused;
    turns.entry();
}

bool mochi_os_run_on_large_stack(void (*run)(void), mochi_os_fault_handler *on_fault) {
    (void)on_fault;
    turns.entry = run;
    if (!(turns.room = malloc(TURNS_MOST_LOCALS)) || !mochi_os_thread_start(turns_enter, NULL)) return false;
    while (turns_take(turns.current)) {
        turns.current = turns_next();
        turns.current->word = NULL;
    }
    return !turns.current->word;
}

#endif
#endif
