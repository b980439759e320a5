/* `gmplsctl decode FILE`: prints the RSVP messages of a capture. */
#pragma once

#include <stdbool.h>

/* argv[0] is "decode". Returns the exit status. */
int decode_command(int argc, char **argv, bool json);
