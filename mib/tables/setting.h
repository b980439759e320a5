/* The columns of interfaces whose values are kept in gmplsdSettingTable. */
#pragma once

#include "mib/writers/setting.h"

extern const struct keyword trap_settings[], capability_bits[];

enum mib_status allows_ascii(const struct managed_cell *value);
enum mib_status allows_capabilities(const struct managed_cell *value);
enum mib_status allows_hello_period(const struct managed_cell *value);

#define ALIAS_SYNTAX MIB_SYNTAX(TAG_OCTETS, FORM_TEXT, 64, NULL), .allows = allows_ascii
#define CAPABILITIES_SYNTAX MIB_BITS(capability_bits), .allows = allows_capabilities
#define HELLO_PERIOD_SYNTAX MIB_UNSIGNED, .allows = allows_hello_period
#define KEPT_AS(column) .kept_in = setting_place, .variant = (column)
