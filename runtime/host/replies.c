// What `fetch`, `generate` and calls of other languages do with a reply: decode it, or keep it on disk.
#include "../core/errors.h"
#include "../core/state.h"
#include "../data/converter.h"
#include "../data/encoding.h"
#include "../data/json/json.h"
#include "../os/os.h"
#include "mochi/mochi.h"
#include "streams.h"

void mochi_reply_decode(const mochi_type *type, mochi_str text, mochi_str origin, mochi_int code, void *result,
                        mochi_site site) {
    char *name = mochi_c_text(origin);
    mochi_str problem = 0;
    bool is_decoded = mochi_json_decode(type, mochi_str_bytes(&text), MOCHI_STR_SIZE(text), name, result, &problem);
    mochi_c_text_free(name, origin);
    if (is_decoded) return;
    mochi_raise(code, problem, site);
    mochi_str_release(problem);
}

bool mochi_cache_make_folder(mochi_str path) {
    char *folder = mochi_c_text(path);
    bool exists = mochi_os_make_folders(folder);
    mochi_c_text_free(folder, path);
    return exists;
}

void mochi_warn_of_echo(void) {
    if (__atomic_exchange_n(&mochi_process.has_warned_of_echo, true, __ATOMIC_RELAXED)) return;
    mochi_output_flush();
    mochi_write_error("warning: `generate` has no provider, so it only echoes its prompt. Set LLM_PROVIDER, or name "
                      "one in a `model` block\n");
}

mochi_str mochi_reply_text(mochi_list *data, mochi_str encoding, mochi_site site) {
    char *name = mochi_c_text(encoding);
    mochi_buffer text = {0}, problem = {0};
    mochi_slice bytes = {data->items, (size_t)data->length};
    mochi_converter *converter = mochi_converter_open(name, "UTF-8", &problem);
    if (converter && (!mochi_converter_run(converter, &bytes, &text) || bytes.size))
        mochi_buffer_add_format(&problem, "the reply says that it is in %s, but it is not", name);
    if (converter) mochi_converter_close(converter);
    mochi_c_text_free(name, encoding);
    if (!problem.size) return mochi_buffer_into_str(&text);
    mochi_buffer_free(&text);
    mochi_raise_buffer(site, MOCHI_ERR_PARSE, &problem);
    return MOCHI_EMPTY_STR;
}
