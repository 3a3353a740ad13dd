// What the packages under std/ declare as `extern fun`, by the rules in base.h.
#ifndef MOCHI_LIBRARY_H
#define MOCHI_LIBRARY_H

#include "mochi/list.h"
#include "mochi/str.h"
#include "mochi/type.h"

// std/io
void mochi_input_line(void *result, mochi_site site); // an optional string
mochi_list *mochi_input_rest(mochi_site site);        // bytes
void mochi_output_write(mochi_str text);
void mochi_output_write_bytes(mochi_list *data);
void mochi_error_write(mochi_str text);
void mochi_output_flush(void);
void mochi_output_flush_all(void); // a task's unfinished line too
bool mochi_stream_is_terminal(mochi_int number);
mochi_str mochi_text_of_file(mochi_list *data); // as `read_file` decodes it

// std/fs and std/path. Failures are MOCHI_ERR_FETCH.
mochi_list *mochi_fs_read(mochi_str path, mochi_site site);
void mochi_fs_write(mochi_str path, mochi_list *data, bool appends, mochi_site site);
mochi_list *mochi_fs_names(mochi_str path, mochi_site site); // in no order
mochi_list *mochi_fs_stat(mochi_str path, bool must_exist,
                          mochi_site site); // size, modified, mode and kind; else empty
void mochi_fs_make_folders(mochi_str path, mochi_site site);
void mochi_fs_copy(mochi_str from, mochi_str to, mochi_site site);
void mochi_fs_rename(mochi_str from, mochi_str to, mochi_site site);
void mochi_fs_remove(mochi_str path, bool with_contents, mochi_site site);
mochi_str mochi_fs_temporary_folder(mochi_site site);
mochi_str mochi_fs_current_folder(mochi_site site);
mochi_closure mochi_lines_open(mochi_str path, mochi_site site);
bool mochi_lines_has_next(mochi_closure file, mochi_site site);
mochi_str mochi_lines_next(mochi_closure handle, mochi_site site);

// std/regex. Offsets count bytes.
enum { MOCHI_REGEX_PROBLEM_SIZE = 200 };
bool mochi_regex_is_bad(const char *pattern, size_t size, char *problem); // for the compiler; false without PCRE2
bool mochi_regex_matches(mochi_str text, mochi_str pattern, mochi_site site);
// The number of groups, counting the whole match, and then the start and end of each in each match; -1 where unset.
mochi_list *mochi_regex_offsets(mochi_str text, mochi_str pattern, mochi_int most, mochi_site site);
mochi_int mochi_regex_group_named(mochi_str pattern, mochi_str name, mochi_site site); // or -1
mochi_str mochi_str_between_bytes(mochi_str text, mochi_int start, mochi_int end);     // a negative end is the text's

// std/process. From a Request to an Outcome.
void mochi_process_run(const void *given, void *outcome, mochi_site site);
mochi_str mochi_program_name(void);

// std/time. Both take seconds since 1970.
mochi_int mochi_zone_offset(mochi_str zone, mochi_int instant, mochi_site site);
mochi_str mochi_zone_abbreviation(mochi_str zone, mochi_int instant, mochi_site site);

// std/sqlite. The values are a list<any>.
mochi_closure mochi_sqlite_open(mochi_str path, bool is_read_only, mochi_site site);
void mochi_sqlite_close(mochi_closure handle);
mochi_int mochi_sqlite_execute(mochi_closure database, mochi_str sql, mochi_list *values, mochi_site site);
mochi_list *mochi_sqlite_query(const mochi_type *row, mochi_closure database, mochi_str sql, mochi_list *values,
                               mochi_site site);

// std/flags. A copy of the record with the text, converted, in the field; a list gains an element.
void mochi_record_with_text(const mochi_type *type, const void *record, mochi_str name, mochi_str text, void *result,
                            mochi_site site);

#endif
