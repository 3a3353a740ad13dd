#include <stdbool.h>
#include <stdio.h>

typedef struct {
    enum { DEPOSIT, WITHDRAW, TRANSFER } kind;
    long source, to, amount;
} Command;
typedef struct {
    long balance, changes;
} Account;
static Account accounts[1000];
static bool change(long id, long amount) {
    if (accounts[id].balance + amount < 0) return false;
    accounts[id].balance += amount;
    accounts[id].changes++;
    return true;
}
static bool apply(const Command *c) {
    if (c->kind == DEPOSIT) return change(c->to, c->amount);
    return change(c->source, -c->amount) && (c->kind == WITHDRAW || change(c->to, c->amount));
}
int main(void) {
    static Command commands[100000];
    long rounds, seed = 5, refused = 0;
    if (scanf("%ld", &rounds) != 1) return 1;
    for (int i = 0; i < 100000; i++) {
        seed = seed * 48271 % 2147483647;
        commands[i] = seed % 3 == 0   ? (Command){DEPOSIT, 0, seed % 1000, seed % 97}
                      : seed % 3 == 1 ? (Command){WITHDRAW, seed % 1000, 0, seed % 101}
                                      : (Command){TRANSFER, seed % 1000, seed / 1000 % 1000, seed % 89};
    }
    for (long round = 0; round < rounds; round++)
        for (int i = 0; i < 100000; i++) refused += !apply(&commands[i]);
    printf("%ld %ld\n", refused, accounts[7].changes);
}
