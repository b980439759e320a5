/* Waiting, in a way that lets Ctrl-C end in an orderly clean-up. */
#pragma once

#include "te/base/text.h"
#include "te/base/timer.h"

/* From here on the signals that would end the program only make keep_waiting fail. */
void defer_interrupts(void);

/* When to give up on a wait that starts now. */
usec patience(void);
/* Pauses briefly. False, with the reason, after an interrupt or at the deadline. */
bool keep_waiting(usec deadline, const char *what_for, struct phrase *why);
