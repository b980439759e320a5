/* The error values of code 31, Alarms. */
#pragma once

#include "te/base/text.h"

extern const struct keyword probable_cause_names[];
