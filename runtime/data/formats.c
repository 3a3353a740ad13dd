// For a format that is known only at run time, which links them all.
#include "../any/view.h"
#include "mochi/data.h"
#include "options.h"

void mochi_load(const mochi_type *type, const mochi_type *options_type, mochi_str path, const void *options,
                void *result, mochi_site site) {
    mochi_options settings;
    if (!mochi_options_read(&settings, mochi_view_of(options_type, options), path, site)) return;
    mochi_loader *load = settings.format == MOCHI_FORMAT_YAML   ? mochi_load_yaml
                         : settings.format >= MOCHI_FORMAT_JSON ? mochi_load_json
                                                                : mochi_load_nested_csv;
    load(type, options_type, path, options, result, site);
}

void mochi_save(const mochi_type *type, const mochi_type *options_type, const void *value, mochi_str path,
                const void *options, mochi_site site) {
    mochi_options settings;
    if (!mochi_options_read(&settings, mochi_view_of(options_type, options), path, site)) return;
    mochi_saver *save = settings.format == MOCHI_FORMAT_YAML   ? mochi_save_yaml
                        : settings.format >= MOCHI_FORMAT_JSON ? mochi_save_json
                                                               : mochi_save_csv;
    save(type, options_type, value, path, options, site);
}
