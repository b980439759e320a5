/* What the tables of TE-LINK-STD-MIB (RFC 4220), and those that extend them, share. */
#pragma once

#include "mib/tables/links/interface_rows.h"

enum te_link_column {
    TE_ADDRESS_TYPE = 1,
    TE_LOCAL_ADDRESS,
    TE_REMOTE_ADDRESS,
    TE_METRIC,
    TE_BANDWIDTH,
    TE_PROTECTION,
    TE_WORKING_PRIORITY,
    TE_RESOURCE_CLASS,
    TE_REMOTE_ID,
    TE_LOCAL_ID,
    TE_STATUS,
    TE_STORAGE,
};

enum component_column {
    COMPONENT_BANDWIDTH = 1,
    COMPONENT_PREFERRED,
    COMPONENT_CURRENT,
    COMPONENT_STATUS,
    COMPONENT_STORAGE,
};

enum descriptor_column {
    DESCRIPTOR_SWITCHING = 2,
    DESCRIPTOR_ENCODING,
    DESCRIPTOR_MIN_BANDWIDTH,
    DESCRIPTOR_MAX_BANDWIDTH, /* at priority 0, and the others follow */
    DESCRIPTOR_MTU = DESCRIPTOR_MAX_BANDWIDTH + PRIORITY_COUNT,
    DESCRIPTOR_INDICATION,
    DESCRIPTOR_STATUS,
    DESCRIPTOR_STORAGE,
};

enum { SRLG_STATUS = 2, SRLG_STORAGE, UNRESERVED_STATUS = 3, UNRESERVED_STORAGE, STACK_STATUS = 3 };

/* gmplsdTeLinkTable and gmplsdComponentTable. */
enum link_extension_column {
    LINK_TYPE = 1,
    LINK_ID_TYPE,
    LINK_ID,
    LINK_CONTROL_TYPE,
    LINK_LOCAL_CONTROL,
    LINK_REMOTE_CONTROL,
    LINK_FAULT,
};

enum component_extension_column {
    COMPONENT_LOCAL_ID = 1,
    COMPONENT_REMOTE_ID,
    COMPONENT_LABEL_KIND,
    COMPONENT_FIRST_LABEL,
    COMPONENT_LABEL_COUNT,
    COMPONENT_SPACING,
    COMPONENT_BAND_SIZE,
    COMPONENT_FREEFORM_LABELS,
};

/* TeLinkProtection. */
enum { PRIMARY_LINK = 1, SECONDARY_LINK = 2 };

extern const struct mib_rows te_link_rows, component_rows;

#define MIB_BANDWIDTH MIB_SYNTAX(TAG_OCTETS, FORM_BANDWIDTH, 4, NULL)
struct mib_value no_bandwidth(const struct mib_record *row);
enum mib_status allows_bandwidth(const struct managed_cell *value);

#define READ_BANDWIDTH(getter) MIB_BANDWIDTH, .get = (getter), .idle = no_bandwidth
#define WRITE_BANDWIDTH(getter)                                                                    \
    READ_BANDWIDTH(getter), .least = 4, .allows = allows_bandwidth, CREATABLE
#define LINK_ADDRESS(getter) MIB_ADDRESS(255), .get = (getter), .allows = allows_address, CREATABLE
#define LINK_ROW_STATUS MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE
#define LINK_STORAGE MIB_STORAGE, .get = link_storage, CREATABLE
