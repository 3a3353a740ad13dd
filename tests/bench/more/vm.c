#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CONST, ARG, ADD, SUB, LESS, JUMP_UNLESS, CALL, RETURN };
typedef struct {
    long back, base;
} Frame;
typedef struct {
    long *code, *stack, top, room;
    Frame *frames;
    long depth, frame_room, pc, base;
} Machine;
static long next(Machine *m) { return m->code[m->pc++]; }
static long pop(Machine *m) { return m->stack[--m->top]; }
static inline void push(Machine *m, long v) {
    if (m->top == m->room) m->stack = realloc(m->stack, (m->room = m->room * 2 + 4) * sizeof v);
    m->stack[m->top++] = v;
}
static long run(Machine *m) {
    for (long b;;) switch (next(m)) {
        case CONST: push(m, next(m)); break;
        case ARG: push(m, m->stack[m->base]); break;
        case ADD:
            b = pop(m);
            push(m, pop(m) + b);
            break;
        case SUB:
            b = pop(m);
            push(m, pop(m) - b);
            break;
        case LESS:
            b = pop(m);
            push(m, pop(m) < b);
            break;
        case JUMP_UNLESS:
            b = next(m);
            if (!pop(m)) m->pc = b;
            break;
        case CALL:
            b = next(m);
            if (m->depth == m->frame_room)
                m->frames = realloc(m->frames, (m->frame_room = m->frame_room * 2 + 4) * sizeof(Frame));
            m->frames[m->depth++] = (Frame){m->pc, m->base};
            m->base = m->top - 1;
            m->pc = b;
            break;
        case RETURN:
            b = pop(m);
            if (!m->depth) return b;
            Frame f = m->frames[--m->depth];
            m->stack[m->base] = b;
            m->pc = f.back;
            m->base = f.base;
        }
}
int main(void) {
    long n, code[] = {ARG, CONST, 2, LESS, JUMP_UNLESS, 8, ARG, RETURN, ARG, CONST, 1,
                      SUB, CALL,  0, ARG,  CONST,       2, SUB, CALL,   0,   ADD,   RETURN};
    if (scanf("%ld", &n) != 1) return 1;
    Machine m = {.code = code};
    push(&m, n);
    printf("%ld\n", run(&m));
}
