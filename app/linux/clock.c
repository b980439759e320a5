#include "app/linux/clock.h"

#include <time.h>

static usec read_clock(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

usec monotonic_time(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

usec coarse_time(void)
{
    return read_clock(CLOCK_MONOTONIC_COARSE);
}

usec time_of_day(void)
{
    return read_clock(CLOCK_REALTIME);
}
