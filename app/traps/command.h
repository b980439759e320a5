/* `gmplsctl traps`: receives notifications and says what they mean. */
#pragma once

#include <stdbool.h>

/* argv[0] is "traps". Returns the program's exit status. */
int traps_command(int argc, char **argv, bool json);
