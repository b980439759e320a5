/* The enumerations that IANA keeps in IANA-GMPLS-TC-MIB and IANA-ADDRESS-FAMILY-NUMBERS-MIB. */
#pragma once

#include "te/base/text.h"

extern const struct keyword iana_encodings[], iana_switching_types[], iana_payloads[],
    iana_admin_status_bits[], iana_address_families[];
