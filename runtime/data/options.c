#include "options.h"
#include "../any/view.h"
#include "../core/buffer.h"
#include "../core/errors.h"
#include "../text/format.h"

#include "encode.h"

typedef struct {
    mochi_options *options;
    mochi_buffer problem;
} options_reading;

static bool options_set_text(mochi_options *options, mochi_option option, mochi_slice text) {
    int choice = mochi_option_choice(option, text.bytes, text.size);
    if (choice < 0 || text.size >= sizeof options->encoding) return false;
    switch (option) {
    case MOCHI_OPTION_FORMAT:
        options->format = (mochi_data_format)choice;
        options->is_format_set = true;
        break;
    case MOCHI_OPTION_DELIMITER: options->delimiter = (char)choice; break;
    case MOCHI_OPTION_DECIMAL: options->decimal = (mochi_decimal_mark)(choice + 1); break;
    case MOCHI_OPTION_DATES: options->dates = (mochi_dates)(choice + 1); break;
    case MOCHI_OPTION_TOTALS: options->totals = (mochi_odd_rows)(choice + 1); break;
    case MOCHI_OPTION_NOTES: options->notes = (mochi_odd_rows)(choice + 1); break;
    default: memcpy(options->encoding, text.bytes, text.size);
    }
    return true;
}

static bool options_set(mochi_options *options, mochi_option option, mochi_view value) {
    if (value.type->kind != mochi_option_rules[option].kind) return false;
    switch (option) {
    case MOCHI_OPTION_HEADER:
        options->is_header_set = true;
        options->has_header = *(const bool *)value.at;
        return true;
    case MOCHI_OPTION_ESCAPE_FORMULAS: options->keeps_formulas = !*(const bool *)value.at; return true;
    case MOCHI_OPTION_SORT_KEYS: options->keeps_key_order = !*(const bool *)value.at; return true;
    case MOCHI_OPTION_SKIP:
        options->is_skip_set = true;
        options->skip = *(const mochi_int *)value.at;
        return options->skip >= 0;
    default: return options_set_text(options, option, mochi_slice_of_str(value.at));
    }
}

static bool options_visit(void *context, mochi_slice name, mochi_view value) {
    options_reading *reading = context;
    int option = mochi_option_named(name.bytes, name.size);
    if (option < 0) {
        mochi_buffer_add_text(&reading->problem, "`load` and `save` have no option ");
        mochi_slice_quote(&reading->problem, name);
        return false;
    }
    if (!value.type || options_set(reading->options, (mochi_option)option, value)) return true;
    const mochi_option_rule *rule = &mochi_option_rules[option];
    mochi_buffer_add_format(&reading->problem, "the option `%s` takes %s, not ", rule->name, rule->expected);
    mochi_format_value(&reading->problem, value.type, value.at, MOCHI_STYLE_NESTED);
    return false;
}

bool mochi_options_read(mochi_options *options, mochi_view given, mochi_str path, mochi_site site) {
    mochi_slice name = mochi_slice_of_str(&path);
    *options = (mochi_options){.format = mochi_format_of_path(name.bytes, name.size),
                               .is_gzip = mochi_path_is_gzip(name.bytes, name.size),
                               .is_standard_stream = mochi_slice_is(name, "-")};
    if (!given.type || given.type->kind == MOCHI_UNIT) return true;
    options_reading reading = {.options = options};
    if (!mochi_has_entries(given.type))
        mochi_buffer_add_format(&reading.problem, "options are a record or a map, not %s", given.type->name);
    else if (mochi_visit_entries(given, MOCHI_AS_WRITTEN, options_visit, &reading))
        return true;
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &reading.problem);
    return false;
}

const char *mochi_options_encoding(const mochi_options *options, bool *has_mark) {
    static const struct {
        const char *names, *iconv_name;
        bool has_mark;
    } aliases[] = {
        {"utf-8|utf8", NULL, false},
        {"utf-8-bom|utf-8-sig", NULL, true},
        {"utf-16|utf16|utf-16le|utf-16-le", "UTF-16LE", true},
        {"utf-16be|utf-16-be", "UTF-16BE", true},
        {"latin-1", "ISO-8859-1", false},
    };
    mochi_slice name = mochi_slice_of_text(options->encoding);
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++) {
        *has_mark = aliases[i].has_mark;
        if (mochi_slice_is_among(name, aliases[i].names)) return aliases[i].iconv_name;
    }
    *has_mark = false;
    return name.size ? options->encoding : NULL;
}
