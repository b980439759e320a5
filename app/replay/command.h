/* `gmpls-lab replay`: a simulated node stands in for one router of a capture. */
#pragma once

#include <stdbool.h>

/* argv[0] is "replay". Returns the exit status. */
int replay_command(int argc, char **argv, bool json);
