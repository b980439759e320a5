/*
 * A reader's terminal, in a folder like a built checkout. It is the test's working directory. The
 * first command moves the test into namespaces with no network but loopback and an empty /run,
 * which needs root. A failure names `place`.
 */
#pragma once

#include "tests/install/examples/shown.h"

void session_open(void);

/*
 * The command must succeed, and print what is shown, if anything is. One that only looks is
 * repeated until it does. One that ends in "&" runs on, and what it prints may follow the output of
 * later ones. `cd`, `export` and assignments last.
 */
void session_type(const char *place, const char *command, struct shown shown);
/* Waits until that is among all that the commands have printed. */
void session_await(const char *place, struct shown excerpt);
/* Stops what still runs. None of it may have failed. */
void session_close(void);
