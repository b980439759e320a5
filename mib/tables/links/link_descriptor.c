/* teLinkDescriptorTable and componentLinkDescriptorTable (RFC 4220), which have like columns. */
#include "mib/tables/links/te_link.h"
#include "mib/writers/link.h"

enum { STANDARD_SONET = 0 };

static const struct keyword capabilities[] = {
    {"packetSwitch1", 1},  {"packetSwitch2", 2}, {"packetSwitch3", 3},
    {"packetSwitch4", 4},  {"layer2Switch", 51}, {"tdm", 100},
    {"lambdaSwitch", 150}, {"fiberSwitch", 200}, {0},
};

static const struct keyword encodings[] = {
    {"packet", 1},          {"ethernet", 2},       {"ansiEtsiPdh", 3},
    {"sdhItuSonetAnsi", 5}, {"digitalWrapper", 7}, {"lambda", 8},
    {"fiber", 9},           {"fiberChannel", 11},  {0},
};

static const struct keyword indications[] = {{"standard", STANDARD_SONET}, {"arbitrary", 1}, {0}};

/* The one with the lowest identifier at or above `id`, which moves to it. NULL if there is none. */
static const struct descriptor *descriptor_from(const struct link *link, uint32_t *id)
{
    for (size_t i = 0; i < link->config->descriptor_count; i++) {
        const struct descriptor *descriptor = &link->config->descriptors[i];
        const uint32_t own = descriptor->id ? descriptor->id : (uint32_t)i + 1;

        if (own >= *id) {
            *id = own;
            return descriptor;
        }
    }
    return NULL;
}

static bool first_descriptor(const struct link *link, uint32_t *id)
{
    return descriptor_from(link, id) != NULL;
}

static bool seek_of_te_link(struct mib_record *row)
{
    return seek_link_part(row, LAYER_TE_LINK, first_descriptor);
}

static bool seek_of_component(struct mib_record *row)
{
    return seek_link_part(row, LAYER_COMPONENT, first_descriptor);
}

static const struct descriptor *descriptor_in(const struct mib_record *row)
{
    uint32_t id = row->index.parts[1];

    return descriptor_from(row->interface->link, &id);
}

/* A link that carries only plain MPLS is packet-switch capable. */
static struct mib_value switching(const struct mib_record *row)
{
    const uint8_t type = descriptor_in(row)->switching;

    return mib_number(type == SWITCHING_MPLS ? SWITCHING_PSC1 : type);
}

/* TeLinkEncodingType has no value for "other", so the switching type's usual one stands in. */
static struct mib_value encoding(const struct mib_record *row)
{
    const uint8_t type = descriptor_in(row)->encoding;

    return mib_number(keyword_name(encodings, type)
                          ? type
                          : switching_default_encoding((uint8_t)switching(row).number));
}

static struct mib_value min_bandwidth(const struct mib_record *row)
{
    return mib_bandwidth(descriptor_in(row)->min_lsp_bandwidth);
}

static struct mib_value max_bandwidth(const struct mib_record *row)
{
    const uint64_t limit = descriptor_limit(descriptor_in(row), row->variant);
    const uint64_t possible = link_max_lsp_bandwidth(row->interface->link, row->variant);

    return mib_bandwidth(limit != 0 && limit < possible ? limit : possible);
}

static struct mib_value mtu(const struct mib_record *row)
{
    return mib_number(row->interface->link->config->mtu);
}

static enum mib_status allows_standard(const struct managed_cell *value)
{
    return value->number == STANDARD_SONET ? MIB_OK : MIB_WRONG_VALUE;
}

/* clang-format off */
#define MAX_BANDWIDTH(prefix, priority) \
    {DESCRIPTOR_MAX_BANDWIDTH + (priority), prefix "MaxLspBandwidthPrio" #priority, \
     WRITE_BANDWIDTH(max_bandwidth), .variant = (priority), .follows_live = true}

#define DESCRIPTOR_COLUMNS(prefix) \
    {2, prefix "SwitchingCapability", MIB_ENUM(capabilities), .get = switching, \
     CREATABLE, .required = true}, \
    {3, prefix "EncodingType", MIB_ENUM(encodings), .get = encoding, \
     CREATABLE, .required = true}, \
    {4, prefix "MinLspBandwidth", WRITE_BANDWIDTH(min_bandwidth)}, \
    MAX_BANDWIDTH(prefix, 0), MAX_BANDWIDTH(prefix, 1), MAX_BANDWIDTH(prefix, 2), \
    MAX_BANDWIDTH(prefix, 3), MAX_BANDWIDTH(prefix, 4), MAX_BANDWIDTH(prefix, 5), \
    MAX_BANDWIDTH(prefix, 6), MAX_BANDWIDTH(prefix, 7), \
    {13, prefix "InterfaceMtu", MIB_UNSIGNED_TO(UINT16_MAX), .get = mtu, .least = 1, \
     .constant = LINK_DEFAULT_MTU, CREATABLE}, \
    {14, prefix "Indication", MIB_ENUM(indications), .constant = STANDARD_SONET, \
     .allows = allows_standard, CREATABLE}, \
    {15, prefix "RowStatus", LINK_ROW_STATUS}, \
    {16, prefix "StorageType", LINK_STORAGE}
/* clang-format on */

static const struct mib_column te_link_columns[] = {DESCRIPTOR_COLUMNS("teLinkDescr")};
static const struct mib_column component_columns[] = {DESCRIPTOR_COLUMNS("componentLinkDescr")};

static const struct mib_column te_link_index[] = {
    IF_INDEX_OBJECT,
    {.number = 1, "teLinkDescriptorId", MIB_UNSIGNED, .least = 1},
};
static const struct mib_column component_index[] = {
    IF_INDEX_OBJECT,
    {.number = 1, "componentLinkDescrId", MIB_UNSIGNED, .least = 1},
};

static const struct mib_rows of_te_links = {MIB_COLUMNS(te_link_index), .seek = seek_of_te_link,
                                            .writer = &te_link_descriptor_writer};
static const struct mib_rows of_components = {MIB_COLUMNS(component_index),
                                              .seek = seek_of_component,
                                              .writer = &component_descriptor_writer};

const struct mib_table te_link_descriptor_table = {"teLinkDescriptorTable",
                                                   MIB_ARC(TE_LINK_MIB, 1, 2, 1), &of_te_links,
                                                   MIB_COLUMNS(te_link_columns)};
const struct mib_table component_descriptor_table = {"componentLinkDescriptorTable",
                                                     MIB_ARC(TE_LINK_MIB, 1, 6, 1), &of_components,
                                                     MIB_COLUMNS(component_columns)};
