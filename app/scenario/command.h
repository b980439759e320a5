/* `gmpls-lab sim`. */
#pragma once

#include <stdbool.h>

/* argv[0] is the command's name. Returns the exit status. */
int sim_command(int argc, char **argv, bool json);
