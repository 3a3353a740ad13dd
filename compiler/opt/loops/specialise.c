// Gives each innermost loop a fast version, without the checks that one test before the loop can settle: that a list
// has one owner, that an index is in range, and that text is ASCII. What does not change is loaded before it. When the
// test fails, the loop runs as it was written, so errors and copies happen exactly where they would have.
//
//     for i in 0..n { xs[i] = 0 }    // if xs has one owner and holds 0 and n - 1, the loop is bare stores
//
// The loop is cloned; each check in the clone that can be settled early adds a guard to the test and is removed; then
// its invariant values are hoisted.
#include "ir/alias.h"
#include "ir/walk.h"
#include "opt/clone.h"
#include "opt/loops/counters.h"
#include "opt/passes.h"

enum { CACHE_LINE = 64, LARGEST_LOOP = 160, MOST_GUARDS = 32, LONGEST_UNROLLED = 4, LARGEST_GUARDED_INDEX = 1 << 16 };

typedef struct {
    Value *value;
    Local *holder;
} Hoisted;

typedef struct {
    Instr *loop;      // the fast version
    Block statements; // all that it holds, and itself
    Counting counting;
    Values guards;
    VEC(Hoisted) hoisted;
} FastLoop;

static bool is_invariant(FastLoop *fast, const Value *value) {
    FOR_EACH (instr, fast->statements) {
        if (instr_alters(instr, value)) return false;
    }
    return true;
}

// Whether it can be evaluated before the loop, once guard_elements has made sure of its indexes.
static bool is_safe_early(const Value *value) {
    if (value->is_constant) return true;
    FOR_EACH (operand, value->operands) {
        if (!is_safe_early(operand)) return false;
    }
    switch (value->kind) {
    case VALUE_DIVIDE:
    case VALUE_REMAINDER: return value->type->kind == TYPE_FLOAT || second_operand(value)->is_constant;
    case VALUE_LOCAL: return !value->local->may_be_unset || is_scalar(value->type);
    case VALUE_CONTENT:
    case VALUE_FIELD:
    case VALUE_ELEMENT:
    case VALUE_LENGTH:
    case VALUE_CAST:
    case VALUE_ADD:
    case VALUE_SUBTRACT:
    case VALUE_MULTIPLY: return true;
    default: return false;
    }
}

static bool can_hoist(FastLoop *fast, const Value *value) {
    return fast->guards.count < MOST_GUARDS && is_safe_early(value) && is_invariant(fast, value);
}

static void add_guard(FastLoop *fast, Value *test);

static void guard_elements(FastLoop *fast, const Value *value) {
    if (value->is_constant) return;
    FOR_EACH (operand, value->operands) guard_elements(fast, operand);
    if (value->kind == VALUE_ELEMENT)
        add_guard(fast, value_test(VALUE_INSIDE, second_operand(value), value_length(first_operand(value))));
}

static void add_guard(FastLoop *fast, Value *test) {
    FOR_EACH (guard, fast->guards) {
        if (same_value(guard, test)) return;
    }
    guard_elements(fast, test);
    if (!is_integer(test, true)) VEC_PUSH(fast->guards, test);
    // The bounds of the loop are in order, so its end has not wrapped.
    Instr *loop = fast->loop;
    if (loop->end_may_wrap && same_value(test, value_test(VALUE_LESS, operand_value(loop, 0), operand_value(loop, 1))))
        loop->end_may_wrap = false;
}

// The index for a given value of the counter, if it is the counter plus or minus something invariant; else null.
static Value *index_at(FastLoop *fast, Value *index, const Local *counter, Value *count) {
    if (index == counter->value) return count;
    if (index->kind != VALUE_ADD && index->kind != VALUE_SUBTRACT) return NULL;
    Value *left = first_operand(index);
    Value *right = second_operand(index);
    if (can_hoist(fast, right) && index_at(fast, left, counter, count))
        return VALUE(index->kind, index->type, index_at(fast, left, counter, count), right);
    bool is_sum = index->kind == VALUE_ADD && can_hoist(fast, left) && index_at(fast, right, counter, count);
    return is_sum ? VALUE(VALUE_ADD, index->type, left, index_at(fast, right, counter, count)) : NULL;
}

static bool guard_range(FastLoop *fast, Value *index, Value *length, bool runs_each_turn) {
    // An offset under a condition, as in `if i > 0 { xs[i - 1] }`, would only make the guard fail.
    if (!runs_each_turn && index->kind != VALUE_LOCAL) return false;
    FOR_EACH (counter, fast->counting.counters) {
        Value *first = index_at(fast, index, counter.local, counter.lowest);
        Value *last = index_at(fast, index, counter.local, counter.highest);
        if (!first || !last) continue;
        FOR_EACH (condition, counter.conditions) add_guard(fast, condition);
        add_guard(fast, value_test(VALUE_INSIDE, first, length));
        add_guard(fast, value_test(VALUE_INSIDE, last, length));
        if (index->kind != VALUE_LOCAL) add_guard(fast, value_test(VALUE_LESS_EQUAL, first, last));
        return true;
    }
    return false;
}

// For an index such as `x % 10`. A byte seldom takes all its values. A table that the range outgrows only sends the
// loop the slow way.
static bool guard_small(FastLoop *fast, const Value *index, Value *length) {
    Range range = range_of(index);
    if (range.is_presumed || range.low < 0 || range.high < 0 || range.high >= LARGEST_GUARDED_INDEX) return false;
    if (index->kind == VALUE_CAST || (is_plain_local(index) && range.high == UINT8_MAX)) return false;
    add_guard(fast, value_test(VALUE_INSIDE, value_int(range.high), length));
    return true;
}

// The index that the check would give, if a guard can settle it; else null.
static Value *settle_index(FastLoop *fast, const Value *check, bool runs_each_turn) {
    Value *index = first_operand(check);
    Value *length = second_operand(check);
    if (!can_hoist(fast, length)) return NULL;
    if (!can_hoist(fast, index))
        return guard_range(fast, index, length, runs_each_turn) || guard_small(fast, index, length) ? index : NULL;
    if (index->kind == VALUE_INT && index->integer < 0) index = VALUE(VALUE_ADD, index->type, length, index);
    add_guard(fast, value_test(VALUE_INSIDE, index, length));
    return index;
}

static bool settle_uniqueness(FastLoop *fast, Value *path) {
    if (!can_hoist(fast, value_length(path)) || has_variants(path->type)) return false;
    FOR_EACH (instr, fast->statements) {
        if (instr_may_share(instr, path)) return false;
    }
    add_guard(fast, value_is_unique(path));
    return true;
}

static Value *substitute(Value *value) {
    if (value->kind == VALUE_LOCAL && value->local->replacement) return value->local->replacement;
    return value_map(value, substitute);
}

static bool is_arithmetic_on_fixed(const Value *value) {
    if (!can_wrap(value->kind)) return is_fixed_atom(value);
    return is_arithmetic_on_fixed(first_operand(value)) && is_arithmetic_on_fixed(second_operand(value));
}

// Returns whether the statement is still needed.
static bool settle(FastLoop *fast, Instr *instr, bool runs_each_turn) {
    if (instr->kind == INSTR_UNSHARE) return !settle_uniqueness(fast, operand_value(instr, 0));
    if (instr->kind != INSTR_CHECK || !is_bounds_check(operand_value(instr, 0))) return true;
    Value *index = settle_index(fast, operand_value(instr, 0), runs_each_turn);
    if (!index) return true;
    *instr =
        (Instr){.kind = INSTR_SET, .span = instr->span, .result = instr->result, .operands = OPERANDS(CONSUME(index))};
    if (!instr->result->is_snapshot || !(is_arithmetic_on_fixed(index) || is_invariant(fast, index))) return true;
    instr->result->replacement = index;
    return false;
}

static bool may_jump(Block block) {
    FOR_EACH (instr, block) {
        if (instr->kind == INSTR_BREAK || instr->kind == INSTR_RETURN) return true;
        if (may_jump(instr->body) || may_jump(instr->otherwise)) return true;
    }
    return false;
}

static void forget_counter(FastLoop *fast, const Local *local) {
    Counters *counters = &fast->counting.counters;
    int kept = 0;
    FOR_EACH (counter, *counters) {
        if (counter.local != local) counters->items[kept++] = counter;
    }
    counters->count = kept;
}

static bool tests_settled_index(FastLoop *fast, const Instr *instr, bool runs_each_turn) {
    const Value *test = instr->kind == INSTR_IF ? operand_value(instr, 0) : NULL;
    return test && test->kind == VALUE_INSIDE && can_hoist(fast, second_operand(test)) &&
           guard_range(fast, first_operand(test), second_operand(test), runs_each_turn);
}

static void settle_block(FastLoop *fast, Block *block, bool runs_each_turn) {
    int kept = 0;
    FOR_EACH (instr, *block) {
        FOR_EACH (operand, instr->operands) instr->operands.items[operand_index].value = substitute(operand.value);
        if (tests_settled_index(fast, instr, runs_each_turn))
            *instr = (Instr){.kind = INSTR_BLOCK, .span = instr->span, .body = instr->body};
        Block repeated = is_loop(instr) ? flatten(instr->body) : (Block){0};
        FOR_EACH (inner, repeated) forget_counter(fast, inner->result);
        if (settle(fast, instr, runs_each_turn)) block->items[kept++] = instr;
        forget_counter(fast, instr->result);
        settle_block(fast, &instr->body, runs_each_turn && instr->kind == INSTR_BLOCK);
        settle_block(fast, &instr->otherwise, false);
        int known = fast->counting.counters.count;
        if (block == &fast->loop->body) learn_counters(&fast->counting, instr);
        if (fast->counting.counters.count == known)
            runs_each_turn = runs_each_turn && !may_jump(instr->body) && !may_jump(instr->otherwise);
    }
    block->count = kept;
}

static bool can_hoist_from(void *fast, const Value *value) { return can_hoist(fast, value); }

static void settle_loop(FastLoop *fast) {
    fast->counting = (Counting){.statements = fast->statements, .is_invariant = can_hoist_from, .context = fast};
    if (fast->loop->kind == INSTR_FOR) {
        Value *from = operand_value(fast->loop, 0);
        Value *to = operand_value(fast->loop, 1);
        Value *last = VALUE(VALUE_SUBTRACT, to->type, to, value_int(1));
        VEC_PUSH(fast->counting.counters,
                 (Counter){fast->loop->result, from, last, VEC_OF(Values, value_test(VALUE_LESS, from, to))});
    }
    settle_block(fast, &fast->loop->body, true);
}

static Local *holder_of(FastLoop *fast, Value *value, bool is_view) {
    FOR_EACH (hoisted, fast->hoisted) {
        if (same_value(hoisted.value, value)) return hoisted.holder;
    }
    guard_elements(fast, value);
    Local *holder = ir_temporary(is_view && value->type->kind == TYPE_LIST ? value->type->element : value->type);
    holder->is_view = is_view;
    VEC_PUSH(fast->hoisted, (Hoisted){value, holder});
    return holder;
}

static bool stays_in_place(FastLoop *fast, Value *list) {
    Value *shape = value_length(list);
    FOR_EACH (instr, fast->statements) {
        if (instr_disturbs(instr, shape)) return false;
    }
    return can_hoist(fast, shape) && is_safe_early(list);
}

static Value *hoist(void *context, Value *value);

// The list under a view is kept as it is, for own/ to see what is touched.
static Value *hoist_in_path(FastLoop *fast, Value *path) {
    if (!is_step(path)) return path;
    Value shape = *path;
    Value *whole = first_operand(path);
    if (path->kind == VALUE_ELEMENT && !whole->is_constant && stays_in_place(fast, whole))
        shape.view = holder_of(fast, whole, true);
    else
        whole = hoist_in_path(fast, whole);
    shape.operands =
        path->operands.count > 1 ? VEC_OF(Values, whole, hoist(fast, second_operand(path))) : VEC_OF(Values, whole);
    return value_make(shape);
}

// In ASCII text a character is a byte.
static Value *hoist_character(FastLoop *fast, Value *character) {
    Value *string = first_operand(character);
    if (string->is_constant || !can_hoist(fast, string)) return value_map_with(character, hoist, fast);
    add_guard(fast, value_test(VALUE_EQUAL, value_byte_count(string), value_length(string)));
    Value shape = *character;
    shape.view = holder_of(fast, string, true);
    shape.operands = VEC_OF(Values, string, hoist(fast, second_operand(character)));
    return value_make(shape);
}

static bool is_worth_a_register(const Type *type) {
    return type_is_valueless(type) || type_is_one_of(type, KIND_BIT(BOOL) | KIND_BIT(INT) | KIND_BIT(FLOAT));
}

static Value *hoist(void *context, Value *value) {
    FastLoop *fast = context;
    if (value->kind == VALUE_CHARACTER || value->kind == VALUE_CHARACTER_AT_BYTE) return hoist_character(fast, value);
    if (value->is_constant || is_plain_local(value)) return value;
    if (is_worth_a_register(value->type) && can_hoist(fast, value)) return holder_of(fast, value, false)->value;
    return is_step(value) ? hoist_in_path(fast, value) : value_map_with(value, hoist, fast);
}

static void hoist_invariants(FastLoop *fast) {
    FOR_EACH (instr, fast->statements) {
        if (instr == fast->loop) continue;
        FOR_EACH (operand, instr->operands) {
            Value *value = operand.value;
            instr->operands.items[operand_index].value = is_written(operand) ? hoist_in_path(fast, value)
                                                         : is_check(value)   ? value_map_with(value, hoist, fast)
                                                                             : hoist(fast, value);
        }
    }
}

// A field of the element that the counter selects in a list of wide records; or null.
static Value *scanned_field(const FastLoop *fast, Value *value) {
    const Value *element = value->kind == VALUE_FIELD ? first_operand(value) : value;
    if (element->view && element->kind == VALUE_ELEMENT && second_operand(element) == fast->loop->result->value)
        return layout_of(element->type)->size >= CACHE_LINE ? value : NULL;
    FOR_EACH (operand, value->operands) {
        Value *field = operand->mentions ? scanned_field(fast, operand) : NULL;
        if (field) return field;
    }
    return NULL;
}

// A processor's own prefetching falls behind when each turn needs another cache line.
static void add_prefetch(FastLoop *fast) {
    if (fast->loop->kind != INSTR_FOR) return;
    Value *field = NULL;
    for (int i = 1; i < fast->statements.count && !field; i++) {
        FOR_EACH (operand, fast->statements.items[i]->operands)
            field = field ? field : scanned_field(fast, operand.value);
    }
    if (!field) return;
    Block rest = fast->loop->body;
    fast->loop->body = (Block){0};
    WITHIN(&fast->loop->body) {
        ir_add(INSTR_RUNTIME, NULL, OPERANDS(ADDRESS(field)))->symbol = "MOCHI_PREFETCH_AHEAD";
        ir_splice(rest);
    }
}

static void gather_statements(FastLoop *fast) { fast->statements = flatten(VEC_OF(Block, fast->loop)); }

static void count_uses(Block statements, int sign) {
    FOR_EACH (instr, statements) {
        count_reads(instr, sign);
        if (instr->result) instr->result->definitions += sign;
    }
}

// The copy gets its own locals, where nothing outside uses them, so that none has more definitions than before.
static void copy_loop(FastLoop *fast, Instr *loop, Block statements) {
    Locals own = {0};
    count_uses(statements, -1);
    FOR_EACH (instr, statements) {
        if (instr->result && !instr->result->definitions && !instr->result->reads) VEC_PUSH(own, instr->result);
    }
    count_uses(statements, 1);
    FOR_EACH (local, own)
        if (!local->replacement) clone_local(local)->is_snapshot = is_fixed(local);
    Block copy = {0};
    WITHIN(&copy) clone_block(VEC_OF(Block, loop), (CallSite){0});
    FOR_EACH (local, own) local->replacement = NULL;
    fast->loop = copy.items[0];
}

static void add_fast_version(FastLoop *fast) {
    FOR_EACH (hoisted, fast->hoisted) {
        if (hoisted.holder->is_view)
            ir_add(INSTR_VIEW, hoisted.holder, OPERANDS(READ(hoisted.value)));
        else
            ir_set(hoisted.holder, hoisted.value);
    }
    ir_append(fast->loop);
}

static void specialise(Instr *loop) {
    Block statements = flatten(VEC_OF(Block, loop));
    if (statements.count > LARGEST_LOOP) {
        ir_append(loop);
        return;
    }
    FastLoop *fast = &(FastLoop){0};
    copy_loop(fast, loop, statements);
    gather_statements(fast);
    settle_loop(fast);
    gather_statements(fast);
    hoist_invariants(fast);
    builder()->span = loop->span;
    add_prefetch(fast);
    Value *test = value_bool(true);
    FOR_EACH (guard, fast->guards) test = value_test(VALUE_AND, test, guard);
    if (is_integer(test, true)) {
        add_fast_version(fast);
    } else if (is_integer(test, false)) {
        ir_append(loop);
    } else {
        Instr *choice = ir_if(test);
        WITHIN(&choice->body) add_fast_version(fast);
        VEC_PUSH(choice->otherwise, loop);
    }
}

// A C compiler unrolls it, and its guards would cost as much as its checks. The loop around it gets the fast version.
static bool is_short(const Instr *loop) {
    if (loop->kind != INSTR_FOR || !operand_value(loop, 0)->is_constant || !operand_value(loop, 1)->is_constant)
        return false;
    return (uint64_t)operand_value(loop, 1)->integer - (uint64_t)operand_value(loop, 0)->integer <= LONGEST_UNROLLED;
}

// Returns whether the block holds a loop that is not short.
static bool specialise_within(Block *block) {
    bool has_loop = false;
    Block old = *block;
    *block = (Block){0};
    FOR_EACH (instr, old) {
        bool holds_loop = specialise_within(&instr->body), is_long = is_loop(instr) && !is_short(instr);
        holds_loop |= specialise_within(&instr->otherwise);
        has_loop |= holds_loop || is_long;
        if (is_long && !holds_loop) {
            WITHIN(block) specialise(instr);
        } else {
            VEC_PUSH(*block, instr);
        }
    }
    return has_loop;
}

void specialise_loops(IrFunction *function) {
    ir_start_function(function);
    FOR_EACH (local, function->locals) local->replacement = NULL;
    specialise_within(&function->body);
}
