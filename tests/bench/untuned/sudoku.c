#include <stdbool.h>
#include <stdio.h>

static int grid[9][9];
static bool fits(int row, int column, int digit) {
    for (int i = 0; i < 9; i++) {
        if (grid[row][i] == digit || grid[i][column] == digit) return false;
        if (grid[row / 3 * 3 + i / 3][column / 3 * 3 + i % 3] == digit) return false;
    }
    return true;
}
static long solutions(int cell) {
    if (cell == 81) return 1;
    int row = cell / 9, column = cell % 9;
    if (grid[row][column]) return solutions(cell + 1);
    long found = 0;
    for (int digit = 1; digit < 10; digit++) {
        if (!fits(row, column, digit)) continue;
        grid[row][column] = digit;
        found += solutions(cell + 1);
        grid[row][column] = 0;
    }
    return found;
}
int main(void) {
    for (int cell = 0; cell < 81; cell++) grid[cell / 9][cell % 9] = getchar() - '0';
    printf("%ld\n", solutions(0));
}
