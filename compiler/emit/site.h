// The places where errors are reported, in the forms of mochi/program.h and mochi/trace.h.
#ifndef MOCHI_EMIT_SITE_H
#define MOCHI_EMIT_SITE_H

#include "emit/emitter.h"

int site_number(Site *site);
void put_trace(const Instr *call);
const char *source_name(const Source *source);
void write_sites(void);

#endif
