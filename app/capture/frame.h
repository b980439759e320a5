/* The link layers of captured frames. Link types are libpcap's DLT values. */
#pragma once

#include "te/base/language.h"

bool link_type_is_known(int link_type);
/* The IP packet in a frame of a known link type. Empty if it holds something else. */
struct span frame_payload(int link_type, struct span frame);
