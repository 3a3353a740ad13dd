#include "mono/growth.h"

#include "support/buffer.h"
#include "support/compile_limits.h"
#include "support/diag.h"
#include "typed/print.h"
#include "types/layout.h"

enum { CHAIN_SHOWN = 5 };

static Types arguments_of(const Instance *instance) {
    return instance->function ? instance->function->type_arguments : instance->type->arguments;
}

static int size_of(const Instance *instance) {
    int size = 0;
    FOR_EACH (argument, arguments_of(instance)) size += argument->size;
    return size;
}

static const char *instance_text(const Instance *instance) {
    return instance->function ? function_text(instance->function) : type_text(instance->type);
}

static bool is_repeat(const Instance *a, const Instance *b) {
    return a->cause == b->cause && a->span.source == b->span.source && a->span.start == b->span.start;
}

// A recursion can grow for a while and then settle, as when f<A, B> calls f<B, list<int>>, but only about once for
// each type parameter. A type has no span for each field, so it gets more turns.
static bool keeps_growing(const Instance *instance) {
    int size = size_of(instance);
    int turns_left = arguments_of(instance).count + (instance->function ? 2 : 16);
    for (const Instance *earlier = instance->user; earlier && turns_left; earlier = earlier->user) {
        if (!is_repeat(earlier, instance) || size_of(earlier) >= size) continue;
        size = size_of(earlier);
        turns_left--;
    }
    return !turns_left;
}

// An error inside the library is shown at the user's call.
static Span user_span(const Instance *instance) {
    while (instance->user && instance->span.source->is_library) instance = instance->user;
    return instance->span;
}

static void report_growth(const Instance *last) {
    VEC(const Instance *) chain = {0};
    int first = 0;
    for (const Instance *link = last; link; link = link->user) {
        if (arguments_of(link).count) first = chain.count;
        VEC_PUSH(chain, link);
    }
    Buffer text = {0};
    for (int i = first; i >= 0 && i > first - CHAIN_SHOWN; i--)
        buffer_format(&text, "%s → ", instance_text(chain.items[i]));

    Name name = last->function ? last->function->name : last->type->declaration->name;
    Diag *report = diag(DIAG_GROWING_RECURSION, user_span(last), "`%s` %s itself at an ever larger type", name,
                        last->function ? "calls" : "holds");
    if (last->function && !is_repeat(chain.items[first], last))
        diag_label(report, chain.items[first]->span, "the chain starts here");
    diag_help(report, "each of these would need its own copy: %s…", buffer_text(&text));
    diag_help(report, "recurse at the same type, or hold the nested values in a recursive sum type or in `any`");
}

bool admit_type(const Type *type, Span span) {
    if (type->size <= LIMIT_TYPE_PARTS) return true;
    Diag *report =
        diag(DIAG_INFERRED_TYPE_TOO_LARGE, span, "the type needed here has more than %d parts", LIMIT_TYPE_PARTS);
    diag_help(report, "declare a named type for some of it, or use a list");
    return false;
}

bool admit_value_size(Type *type, Span span) {
    if (layout_of(type)->size <= LIMIT_VALUE_SIZE) return true;
    if (type->declaration && !type->arguments.count) span = type->declaration->span;
    Diag *report = diag(DIAG_VALUE_TOO_LARGE, span, "a value of `%s` would take more than %d bytes", type_text(type),
                        LIMIT_VALUE_SIZE);
    diag_help(report, "records are stored inside one another; keep some of the parts in a list");
    return false;
}

bool admit_instance(const Instance *instance, int *count) {
    if (!arguments_of(instance).count) return true;
    if (keeps_growing(instance)) {
        report_growth(instance);
        return false;
    }
    FOR_EACH (argument, arguments_of(instance)) {
        if (!admit_type(argument, user_span(instance))) return false;
    }
    if (++*count <= LIMIT_INSTANTIATIONS) return true;
    Diag *report = diag(DIAG_TOO_MANY_INSTANTIATIONS, user_span(instance),
                        "the program needs more than %d copies of generic functions and types", LIMIT_INSTANTIATIONS);
    diag_help(report, "the last one is `%s`", instance_text(instance));
    return false;
}
