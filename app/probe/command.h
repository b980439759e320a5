/* `gmpls-lab probe`. */
#pragma once

#include <stdbool.h>

/* argv[0] is the command's name. Gives the exit status. */
int probe_command(int argc, char **argv, bool json);
