/* One side of a protocol of lines, played by hand. In what is said and heard, ' stands for ". */
#pragma once

#include "tests/support/process.h"

int talk_listen(const char *path);
int talk_accept(int listener);
int talk_dial(const char *path);
void say(int socket, const char *line);
/* Passes over lines until one holds that part, and returns it. */
const char *hear(int socket, const char *part);
