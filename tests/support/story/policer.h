/* A router's control plane, which takes so many packets a second and drops the rest. */
#pragma once

#include "te/base/timer.h"

struct policer {
    usec rate, burst;
    usec busy_until;
    size_t taken, dropped;
};

static inline bool policer_takes(struct policer *policer, usec now)
{
    const usec cost = SECOND / policer->rate;

    if (policer->busy_until < now)
        policer->busy_until = now;
    if (policer->busy_until - now >= policer->burst * cost) {
        policer->dropped++;
        return false;
    }
    policer->busy_until += cost;
    policer->taken++;
    return true;
}
