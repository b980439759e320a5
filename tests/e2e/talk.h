/* One side of the switch protocol, played by hand. In what is said and expected, ' stands for ". */
#pragma once

#include "tests/e2e/lab.h"

int talk_listen(const char *path);
int talk_accept(int listener);
int talk_dial(const char *path);
void say(int socket, const char *line);
/* Passes over lines until one holds that part, and returns it. */
const char *hear(int socket, const char *part);
