/* Tells what a lab is running, and how to reach it. */
#pragma once

#include "app/gmpls-lab/record.h"

/* On standard output. True if all of its daemons answer. */
bool print_status(const struct lab *lab, bool json);
