// What the files of emit/ share.
#ifndef MOCHI_EMIT_EMITTER_H
#define MOCHI_EMIT_EMITTER_H

#include "emit/emit.h"
#include "ir/build.h"
#include "support/buffer.h"
#include "support/table.h"

// The parts of the C file, in their order.
typedef enum { PART_TYPES, PART_PROTOTYPES, PART_DATA, PART_HELPERS, PART_FUNCTIONS, PART_COUNT } Part;

// The functions and data that a type may need. Each is written only if something asks for it.
typedef enum {
    HELPER_RETAIN,
    HELPER_RELEASE,
    HELPER_DESTROY,
    HELPER_UNSHARE,
    HELPER_EQUAL,
    HELPER_HASH,
    HELPER_COMPARE,
    HELPER_COUNT,
} Helper;

// What lower_type makes of a type.
typedef struct {
    Type *type;
    const char *name;    // of the C type
    const char *mangled; // as a part of other names
    const char *box;     // the struct that a boxed value or a cell points to
    const char *slot;    // of a table
    const char *code;    // the pointer type of a closure's code
    const char *descriptor;
    const char *helpers[HELPER_COUNT];
    Names tags, variants; // the constants, and the members of the union
    VEC(Names) members;   // of a record, or of each variant
    bool is_recursive;
} CType;

typedef struct {
    void (*write)(void *subject, int detail);
    void *subject;
    int detail;
} Job;

// The names that C code may not use again. Each table maps a name to how many have wanted it.
typedef struct {
    Table reserved, globals, locals;
} TakenNames;

// The program's table of the places where errors are reported.
typedef struct {
    Buffer lines;
    int count;
    Names names;
    Table positions; // Name -> its position among the names
} Sites;

// The blocks that C's `break` and `continue` leave.
typedef struct {
    const Instr *exit, *turn;
} LoopTargets;

typedef struct Emitter {
    EmitOptions options;
    IrProgram *program;
    Buffer parts[PART_COUNT];
    Buffer *out;
    Buffer body; // of the function at hand
    VEC(Buffer *) spare_buffers;
    int depth;
    Span span;                 // for #line; its source is null outside the user's functions
    const Source *line_source; // that the last #line named
    VEC(Job) jobs;
    VEC(CType *) described;
    Table c_types, constants, environments;
    TakenNames taken;
    Sites sites;
    Buffer patches;   // see MOCHI_PATCHES_STRINGS
    LoopTargets loop; // the innermost
    int labels;       // so far in the function at hand
} Emitter;

// Exists from the start of emit_c on.
static inline Emitter *emitter(void) { return current_compilation->emitter; }

// write.c. Besides %s, %d, %c and %%, a format knows
//   %v a Value, and %o one in brackets if it needs them;  %a its address;  %i a constant as an initialiser;
//   %t a Type's C name;  %D the address of its descriptor;  %q a Name or C string as a C string literal.
void emit(const char *format, ...);
void emit_line(const char *format, ...); // on a line of its own, indented by the braces so far
void begin_line(void);
void put_quoted(const char *bytes, size_t size);

// Sends what is written between these two to the end of a part, after whatever it needs in its turn.
typedef struct {
    Buffer *out;
    int depth;
    Span span;
} Diversion;
Diversion divert(void);
void finish_diversion(Diversion diversion, Part part);
void defer(void (*write)(void *subject, int detail), void *subject, int detail);

// names.c
void reserve_c_words(void);
const char *global_name(const char *wanted);
const char *derived_name(const char *base, const char *suffix);
const char *member_name(Table *members, const char *wanted);
void name_locals(const IrFunction *function);
const char *function_name(IrFunction *function);

// lower_type.c
CType *lower_type(Type *type);
const char *slot_type(Type *table);
const char *code_type(Type *function);
bool has_order(const Type *table);

// descriptor.c
const char *descriptor_of(Type *type);
void describe_for_debugger(Type *type);
void write_descriptor(CType *described);

// value.c
void put_value(const Value *value);
void put_operand(const Value *value);
void put_address(const Value *value);
bool is_c_struct(Type *type);
const char *arithmetic_macro(ValueKind kind); // ADD, for MOCHI_ADD and MOCHI_ADD_FAILS
void put_tag(const Value *sum);
void put_aggregate(const Value *value, bool is_static);

// constant.c
void put_constant(const Value *value);
void put_initialiser(const Value *value);
void put_integer(int64_t integer);
bool is_short_string(const Value *value);
void write_patches(void);

// site.c
int site_number(Site *site);
void put_trace(const Instr *call);
const char *source_name(const Source *source);
void write_sites(void);

// helper.c
const char *helper_of(Type *type, Helper helper);
Value *pointed_to(const char *pointer, Type *type); // for writing helpers with the value printer
Value *named_value(const char *name, Type *type);
void write_for_fields(Value *whole, Value *other, void (*write)(Value *field, Value *other_field));

// counting.c and comparing.c: statements, expressions, and the bodies of helpers
void write_retain(Value *value);
void write_release(Value *value);
void write_counting_helper(CType *c_type, Helper helper);
void put_equal(const Value *a, const Value *b, bool is_negated);
void put_compare(const Value *a, const Value *b);
void put_find(const Value *table, const Value *key);
void write_comparing_helper(CType *c_type, Helper helper);

// make.c
const char *environment_of(IrFunction *code);
void write_make(const Instr *make);
void write_assignment(Value *place, Value *value);

// statement.c and call.c
void write_block(Block block);
void write_failure(const Instr *instr); // ends the line that holds the test
void write_call(const Instr *call, const Local *result);
void write_check(const Instr *check, const Local *result);
bool checks_before_writing(const Instr *check);

// function.c
void write_function(IrFunction *function);

#endif
