#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    enum { PUSH, LOAD, STORE, ADD, MULTIPLY, MODULO, JUMP_IF } kind;
    long operand;
} Op;

static void run(const Op *code, long count, long *slots) {
    long *stack = malloc(64 * sizeof *stack), top = 0;
    for (long at = 0; at < count;) {
        Op op = code[at++];
        switch (op.kind) {
        case PUSH: stack[top++] = op.operand; break;
        case LOAD: stack[top++] = slots[op.operand]; break;
        case STORE: slots[op.operand] = stack[--top]; break;
        case ADD:
            top--;
            stack[top - 1] += stack[top];
            break;
        case MULTIPLY:
            top--;
            stack[top - 1] *= stack[top];
            break;
        case MODULO: stack[top - 1] %= 1000003; break;
        case JUMP_IF:
            if (stack[--top]) at = op.operand;
        }
    }
    free(stack);
}

int main(void) {
    long slots[] = {0, 1};
    if (scanf("%ld", slots) != 1) return 1;
    Op code[] = {{LOAD, 1}, {PUSH, 31}, {MULTIPLY, 0}, {LOAD, 0},  {ADD, 0},  {MODULO, 0}, {STORE, 1},
                 {LOAD, 0}, {PUSH, -1}, {ADD, 0},      {STORE, 0}, {LOAD, 0}, {JUMP_IF, 0}};
    run(code, sizeof code / sizeof *code, slots);
    printf("%ld\n", slots[1]);
}
