#include "app/gmpls-lab/interrupt.h"

#include "app/linux/clock.h"

#include <signal.h>
#include <unistd.h>

#define PATIENCE (20 * SECOND)
#define PAUSE (10 * MILLISECOND)

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number)
{
    (void)number;
    interrupted = 1;
}

void defer_interrupts(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};

    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        sigaction(numbers[i], &action, NULL);
}

usec patience(void)
{
    return monotonic_time() + PATIENCE;
}

bool keep_waiting(usec deadline, const char *what_for, struct phrase *why)
{
    usleep(PAUSE);
    if (interrupted)
        *why = phrase("interrupted");
    else if (monotonic_time() > deadline)
        *why = phrase("waited %d seconds for %s", (int)(PATIENCE / SECOND), what_for);
    else
        return true;
    return false;
}
