/* A node's choice of switch driver. */
#pragma once

#include "te/base/timer.h"

/* The daemon treats the last two alike. gmpls-lab starts a fabric, but no external program. */
enum driver_kind { DRIVER_TABLE, DRIVER_EXTERNAL, DRIVER_FABRIC };

struct switch_settings {
    enum driver_kind driver;
    const char *socket;
    usec timeout;
};
