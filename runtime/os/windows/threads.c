// Threads on large stacks, of which the program's own is one, and waiting on a word.
#include "mochi/limits.h"
#include "win32.h"

#if MOCHI_OS_WINDOWS

enum { THREADS_SMALLEST_STACK = 1 << 20, THREADS_REPORT_ROOM = 256 << 10, THREADS_STACK_ALIGNMENT = 16 };

typedef struct {
    void (*run)(void *context);
    void *context;
} ThreadsWork;

static DWORD WINAPI threads_enter(void *given) {
    ThreadsWork work = *(ThreadsWork *)given;
    free(given);

    work.run(work.context);
    return 0;
}

static HANDLE threads_start(ThreadsWork work, size_t stack_size) {
    ThreadsWork *copy = malloc(sizeof work);
    if (!copy) return NULL;
    *copy = work;
    for (; stack_size >= THREADS_SMALLEST_STACK; stack_size /= 2) {
        HANDLE thread = CreateThread(NULL, stack_size, threads_enter, copy, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
        if (thread) return thread;
    }
    free(copy);
    return NULL;
}

static struct {
    void (*entry)(void);
    mochi_os_fault_handler *on_fault;
} threads_program;

static void threads_report_overflow(void) { threads_program.on_fault(true, NULL); }

// This runs on what is left of the stack. The deepest calls will never return, so a report takes their place.
static LONG WINAPI threads_on_fault(EXCEPTION_POINTERS *fault) {
    DWORD code = fault->ExceptionRecord->ExceptionCode;
    if (code == EXCEPTION_ACCESS_VIOLATION) threads_program.on_fault(false, NULL);
    if (code != EXCEPTION_STACK_OVERFLOW) return EXCEPTION_CONTINUE_SEARCH;
    CONTEXT *state = fault->ContextRecord;
    state->Rsp = ((state->Rsp + THREADS_REPORT_ROOM) & -(DWORD64)THREADS_STACK_ALIGNMENT) - sizeof state->Rip;
    state->Rip = (DWORD64)threads_report_overflow;
    return EXCEPTION_CONTINUE_EXECUTION;
}

static void threads_run_program(void *unused) {
    (void)unused;
    void *handler = AddVectoredExceptionHandler(0, threads_on_fault);
    threads_program.entry();
    RemoveVectoredExceptionHandler(handler);
}

bool mochi_os_run_on_large_stack(void (*run)(void), mochi_os_fault_handler *on_fault) {
    threads_program.entry = run;
    threads_program.on_fault = on_fault;
    HANDLE thread = threads_start((ThreadsWork){threads_run_program, NULL}, MOCHI_LIMIT_STACK_SIZE);
    return thread && WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0 && CloseHandle(thread);
}

mochi_os_stack mochi_os_current_stack(void) { return (mochi_os_stack){0}; }

#if MOCHI_TASKS
bool mochi_os_thread_start(void (*run)(void *context), void *context) {
    HANDLE thread = threads_start((ThreadsWork){run, context}, MOCHI_LIMIT_TASK_STACK_SIZE);
    return thread && CloseHandle(thread);
}

int mochi_os_processor_count(void) {
    DWORD_PTR allowed, all;
    return GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed ? __builtin_popcountll(allowed) : 1;
}

// Words share a few lists of waiters. WaitOnAddress does the same, but is in a library that every build would have to
// name.
enum { THREADS_ROOMS = 256 };

typedef struct ThreadsWaiter {
    struct ThreadsWaiter *next;
    const uint32_t *word;
    CONDITION_VARIABLE woken;
} ThreadsWaiter;

static struct threads_room {
    SRWLOCK lock;
    ThreadsWaiter *waiters;
} threads_rooms[THREADS_ROOMS];

static struct threads_room *threads_enter_room(const uint32_t *word) {
    struct threads_room *room = &threads_rooms[(uintptr_t)word * 0x9E3779B97F4A7C15u >> 32 & (THREADS_ROOMS - 1)];
    AcquireSRWLockExclusive(&room->lock);
    return room;
}

void mochi_os_wait(uint32_t *word, uint32_t value, mochi_dur limit) {
    struct threads_room *room = threads_enter_room(word);
    if (MOCHI_PEEK(*word) == value) {
        ThreadsWaiter self = {room->waiters, word, CONDITION_VARIABLE_INIT}, **link = &room->waiters;
        room->waiters = &self;
        SleepConditionVariableSRW(&self.woken, &room->lock, limit < 0 ? INFINITE : mochi_windows_milliseconds(limit),
                                  0);
        while (*link != &self) link = &(*link)->next;
        *link = self.next;
    }
    ReleaseSRWLockExclusive(&room->lock);
}

void mochi_os_wake(uint32_t *word) {
    struct threads_room *room = threads_enter_room(word);
    ThreadsWaiter *waiter = room->waiters;
    while (waiter && waiter->word != word) waiter = waiter->next;
    if (waiter) {
        waiter->word = NULL;
        WakeConditionVariable(&waiter->woken);
    }
    ReleaseSRWLockExclusive(&room->lock);
}
#endif

#endif
