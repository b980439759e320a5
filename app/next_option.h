/* getopt_long for a command whose name is argv[0], with its mistakes put into words. */
#pragma once

#include "te/base/text.h"

#include <getopt.h>

enum { OPTIONS_END = -1, OPTION_MISTAKE = '?' };

/* `letters` must start with a colon. Set optind to 0 before the first. A mistake sets `why`. */
int next_option(int argc, char **argv, const char *letters, const struct option *known,
                struct phrase *why);
