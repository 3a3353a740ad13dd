// Makes every copy, move, borrow and drop explicit.
#ifndef MOCHI_OWN_OWN_H
#define MOCHI_OWN_OWN_H

#include <stdbool.h>

struct IrProgram;

// Without `economise` every read is a counted copy: slow, and plainly right, to test the economies against.
void insert_ownership(struct IrProgram *program, bool economise);

#endif
