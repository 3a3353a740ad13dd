#include "emit/code/statement.h"

#include "emit/code/call.h"
#include "emit/code/check.h"
#include "emit/code/locals.h"
#include "emit/code/make.h"
#include "emit/code/switch.h"
#include "emit/names.h"
#include "emit/types/counting.h"
#include "emit/types/helper.h"
#include "emit/write.h"
#include "ir/alias.h"

static int label_of(Instr *target) {
    if (!target->mark) target->mark = ++emitter()->labels;
    return target->mark;
}

static void write_unwinding(const Instr *instr) {
    write_block(instr->cleanup);
    if (instr->handler)
        emit_line("goto failed_%d;", label_of(instr->handler));
    else if (returns_value(builder()->function->result))
        emit_line("return %v;", value_hole(builder()->function->result));
    else
        emit_line("return;");
}

void write_failure(const Instr *instr) {
    if (!instr->unwinds) {
        emit(" MOCHI_UNREACHABLE();\n");
        return;
    }
    emit(" {\n");
    emitter()->depth++;
    open_scope();
    write_unwinding(instr);
    close_scope();
    emit_line("}");
}

static void write_raise(const Instr *raise) {
    if (raise->symbol) write_call(raise, NULL);
    if (raise->unwinds)
        write_unwinding(raise);
    else
        emit_line("MOCHI_UNREACHABLE();");
}

static void write_unshare(Value *path) {
    Type *type = path->type;
    begin_line();
    emit("if (MOCHI_UNLIKELY(MOCHI_COUNT(%v) != 1)) %v = ", path, path);
    if (has_variants(type))
        emit("%s(%v);\n", helper_of(type, HELPER_UNSHARE), path);
    else if (type->kind == TYPE_LIST)
        emit("mochi_list_unshare(%D, %v);\n", type->element, path);
    else
        emit("mochi_map_unshare(%D, %v);\n", type, path);
}

static void write_insert(const Instr *insert) {
    Value *table = operand_value(insert, 0);
    const Value *found = operand_value(insert, 2);
    Local *slot = insert->result;
    if (!found->is_constant) {
        emit_line("if ((%l = %v) >= 0) {", slot, found);
        write_unshare(table);
        emit_line("} else {");
    }
    emit_line("%L = mochi_map_insert(%D, &%v, %a);", slot, table->type, table, operand_value(insert, 1));
    if (!found->is_constant) emit_line("}");
}

static void write_cell_closing(Value *cell) {
    emit_line("if (%o->at != &%o->value) {", cell, cell);
    emit_line("%o->value = *%o->at;", cell, cell);
    emit_line("%o->at = &%o->value;", cell, cell);
    write_retain(VALUE(VALUE_CONTENT, cell->type->element, cell));
    emit_line("}");
}

static void write_detach(Value *reference, Value *own) {
    if (reference->kind == VALUE_CONTENT) {
        write_cell_closing(first_operand(reference));
        return;
    }
    keep_for_whole_call(own->local);
    emit_line("if (%l != &%v) {", reference->local, own);
    emit_line("%v = %v;", own, reference);
    write_retain(own);
    emit_line("%l = &%v;", reference->local, own);
    emit_line("}");
}

static void write_view(Local *view, const Value *whole) {
    if (whole->type->kind == TYPE_STRING)
        emit_line("MOCHI_VIEW_TEXT(%l, %l_word_, %v);", view, view, whole);
    else
        emit_line("%L = %o->items;", view, whole);
}

static void write_push(const Value *list, const Value *item) {
    emit_line("MOCHI_PUSH(%t, %v, %D, %v);", list->type->element, list, list->type->element, item);
}

static void write_pop(Local *result, const Value *list) {
    emit_line("%L = MOCHI_POP(%t, %v);", result, list->type->element, list);
}

static void write_sort(const Value *list, IrFunction *is_before) {
    emit_line("mochi_sort(%o->items, %o->length, sizeof(%t), %s);", list, list, list->type->element,
              function_name(is_before));
}

static void write_statements(Block block, const Instr *ending);

static bool is_only(Block block, InstrKind kind) { return block.count == 1 && block.items[0]->kind == kind; }

static void write_branch(Block block, const Instr *ending) {
    open_scope();
    write_statements(block, ending);
    close_scope();
}

static void write_if(const Instr *instr, const Instr *ending) {
    if (write_switch(instr)) return;
    emit_line("if (%v) {", operand_value(instr, 0));
    write_branch(instr->body, ending);
    for (; is_only(instr->otherwise, INSTR_IF); write_branch(instr->body, ending)) {
        instr = instr->otherwise.items[0];
        emitter()->span = instr->span;
        quote_source(instr->span);
        emit_line("} else if (%v) {", operand_value(instr, 0));
    }
    if (instr->otherwise.count) {
        emit_line("} else {");
        write_branch(instr->otherwise, ending);
    }
    emit_line("}");
}

static bool leaves_at_once(const Instr *instr, const Instr *exit) {
    return instr->kind == INSTR_IF && !instr->otherwise.count && is_only(instr->body, INSTR_BREAK) &&
           instr->body.items[0]->target == exit;
}

static void write_loop(const Instr *loop, const Instr *exit) {
    Block body = loop->body;
    bool ran_once = emitter()->runs_once;
    emitter()->runs_once = false;
    bool declares_counter = loop->kind == INSTR_FOR && !loop->end_may_wrap;
    Value *test = NULL;
    for (; loop->kind == INSTR_LOOP && body.count && leaves_at_once(body.items[0], exit); body.items++, body.count--) {
        Value *stays = value_not(operand_value(body.items[0], 0));
        test = test ? value_test(VALUE_AND, test, stays) : stays;
    }
    if (declares_counter) {
        open_scope();
        Local *counter = loop->result;
        emit_line("for (%L = %v; %l < %o; %l++) {", counter, operand_value(loop, 0), counter, operand_value(loop, 1),
                  counter);
    } else if (loop->kind == INSTR_FOR) {
        emit_line("MOCHI_FOR_THROUGH(%l, %v, %v) {", loop->result, operand_value(loop, 0), operand_value(loop, 1));
    } else {
        emit_line(test ? "while (%v) {" : "for (;;) {", test);
    }
    LoopTargets outer = emitter()->loop;
    emitter()->loop.exit = exit;
    emitter()->loop.turn = body.count && VEC_LAST(body)->kind == INSTR_BLOCK ? VEC_LAST(body) : NULL;
    write_scope(body);
    if (declares_counter) close_scope();
    emitter()->loop = outer;
    emitter()->runs_once = ran_once;
    emitter()->span = loop->span;
    emit_line("}");
}

static void write_break(Instr *target) {
    if (target == emitter()->loop.exit || target == emitter()->loop.turn)
        emit_line(target == emitter()->loop.exit ? "break;" : "continue;");
    else
        emit_line("goto done_%d;", label_of(target));
}

static void write_try(Instr *instr) {
    Instr after = {0};
    instr->mark = 0;
    write_block(instr->body);
    if (!block_diverges(instr->body)) write_break(&after);
    emit_line("failed_%d:;", label_of(instr));
    write_block(instr->otherwise);
    if (after.mark) emit_line("done_%d:;", after.mark);
}

static void write_labelled(Instr *block) {
    block->mark = 0;
    write_statements(block->body, block);
    if (block->mark) emit_line("done_%d:;", block->mark);
}

// `result` stands in for the statement's own. `ending` is a block that ends where the statement does, or null.
static void write_statement(Instr *instr, Local *result, const Instr *ending) {
    Value *first = instr->operands.count ? operand_value(instr, 0) : NULL;
    switch (instr->kind) {
    case INSTR_SET: write_assignment(result->value, first); break;
    case INSTR_MAKE: write_make(instr); break;
    case INSTR_CHECK: write_check(instr, result); break;
    case INSTR_STORE: write_assignment(first, operand_value(instr, 1)); break;
    case INSTR_UNSHARE: write_unshare(first); break;
    case INSTR_INSERT: write_insert(instr); break;
    case INSTR_DETACH: write_detach(first, VEC_LAST(instr->operands).value); break;
    case INSTR_RETAIN: write_retain(first); break;
    case INSTR_RELEASE: write_release(first); break;
    case INSTR_CALL:
    case INSTR_CALL_VALUE:
    case INSTR_RUNTIME: write_call(instr, result); break;
    case INSTR_PUSH: write_push(first, operand_value(instr, 1)); break;
    case INSTR_POP: write_pop(result, first); break;
    case INSTR_SORT: write_sort(first, instr->function); break;
    case INSTR_VIEW: write_view(result, first); break;
    case INSTR_IF: write_if(instr, ending); break;
    case INSTR_BLOCK: write_labelled(instr); break;
    case INSTR_LOOP:
    case INSTR_FOR: write_loop(instr, ending); break;
    case INSTR_TRY: write_try(instr); break;
    case INSTR_BREAK: write_break(instr->target); break;
    case INSTR_RETURN: emit_line(first ? "return %v;" : "return;", first); break;
    case INSTR_RAISE:
    case INSTR_UNREACHABLE: write_raise(instr); break;
    }
}

// Whether the next statement only passes the result on to a local, which can take it directly: tcc keeps every
// temporary.
static bool can_forward(const Instr *instr, const Instr *next) {
    Local *result = instr->result;
    if (!result || !next || next->kind != INSTR_SET || operand_value(next, 0) != result->value) return false;
    if (result->reads != 1 || result->definitions != 1 || result->name) return false;
    if (instr->kind == INSTR_CHECK && checks_before_writing(instr)) return true;
    if (instr->unwinds || instr->result_by_address) return false;
    if (instr->kind == INSTR_CHECK) return !value_reads(operand_value(instr, 0), next->result->value);
    return is_call(instr);
}

// The others lie where a value dies or a block ends, and not on a line of their own.
static bool does_work(const Instr *instr) {
    return instr->kind != INSTR_RELEASE && instr->kind != INSTR_BLOCK && instr->kind != INSTR_UNREACHABLE;
}

// The library's code, once inlined, prepares for the user's next statement.
static Span users_span(Block block, int from) {
    enum { FARTHEST = 20 };
    for (int i = from; i < block.count && i < from + FARTHEST; i++) {
        Span span = block.items[i]->span;
        if (span.source && !span.source->is_library && does_work(block.items[i])) return span;
    }
    return (Span){0};
}

static void write_statements(Block block, const Instr *ending) {
    for (int i = 0; i < block.count; i++) {
        Instr *instr = block.items[i];
        const Instr *next = i + 1 < block.count ? block.items[i + 1] : NULL;
        if (instr->span.source && emitter()->span.source) emitter()->span = instr->span;
        if (emitter()->options.quotes_source && does_work(instr)) quote_source(users_span(block, i));
        mark_statement();
        if (can_forward(instr, next)) {
            write_statement(instr, next->result, NULL);
            i++;
        } else {
            write_statement(instr, instr->result, next ? NULL : ending);
        }
    }
}

void write_block(Block block) { write_statements(block, NULL); }
void write_scope(Block block) { write_branch(block, NULL); }
