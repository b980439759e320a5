/* The command line of `gmplsctl decode`. It borrows the arguments. */
#pragma once

#include "te/base/text.h"

enum { DECODE_MAX_FILES = 16 };

enum decode_form { AS_TEXT, AS_JSON, AS_LADDER, AS_SVG, AS_HTML };

struct decode_options {
    bool help, list_rules;
    const char *path, *interface; /* one of them */
    enum decode_form form;
    const char *tunnel;
    uint64_t count; /* 0 for no limit */
    bool only_violations, strict;
    const char *network_files[DECODE_MAX_FILES];
    size_t network_file_count;
};

extern const char decode_usage[];

/* False, with the reason. */
bool decode_options_parse(struct decode_options *options, int argc, char **argv, bool json,
                          struct phrase *why);
