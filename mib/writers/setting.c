#include "mib/writers/setting.h"

#include "mib/index.h"
#include "mib/tables/tables.h"
#include "mib/write/shelf.h"
#include "mib/writers/link.h"

#include <string.h>

static const char numbered[] = "if-";

static bool is_for_managers(uint32_t if_index)
{
    const uint32_t chosen =
        if_index > PLANNED_MPLS_IF_INDEX_BASE ? if_index - PLANNED_MPLS_IF_INDEX_BASE : if_index;

    return chosen >= 1 && chosen <= LAST_CHOSEN_IF_INDEX;
}

/* A manager's interface keeps its ifIndex, whereas its ifName changes as its stack is built. */
static struct mib_index index_of(const struct node *node, uint32_t if_index)
{
    const struct interface *interface = interface_find(node, if_index);
    struct phrase name = {0};
    struct mib_index index = {0};

    if (interface && interface->layer != LAYER_TUNNEL && !interface->link->config->plan)
        name = link_interface_name(interface->link, interface->layer);
    if (if_index != 0 && (!name.text[0] || strlen(name.text) > SETTING_NAME_SIZE))
        name = phrase("%s%u", numbered, if_index);
    mib_index_add_octets(&index, (struct span){(const uint8_t *)name.text, strlen(name.text)});
    return index;
}

/* 0 unless the row's name is one that a manager's interface could have. */
static uint32_t managers_if_index(const struct managed_row *row)
{
    const uint32_t *name = row->index.parts + 1;
    uint32_t number = 0;

    for (size_t i = 0; i < row->index.parts[0]; i++) {
        if (i < strlen(numbered) ? name[i] != (uint8_t)numbered[i]
                                 : name[i] < '0' || name[i] > '9' || number > HEAD_IF_INDEX_BASE)
            return 0;
        if (i >= strlen(numbered))
            number = number * 10 + name[i] - '0';
    }
    return is_for_managers(number) ? number : 0;
}

static const struct managed_row *active_row(const struct node *node, uint32_t if_index)
{
    const struct mib_index index = index_of(node, if_index);
    const struct managed_row *row = managed_find(node, &setting_writer, &index);

    return managed_is_active(row) ? row : NULL;
}

struct mib_value setting_value(const struct node *node, uint32_t if_index,
                               enum setting_column column)
{
    const struct managed_row *row = active_row(node, if_index);

    return row ? managed_value(row, column)
               : mib_number(mib_table_column(&setting_table, column)->constant);
}

static uint32_t hello_set_on(const struct node *node, uint32_t if_index)
{
    return (uint32_t)setting_value(node, if_index, SETTING_HELLO_PERIOD).number;
}

static bool share_channel(const struct link *a, const struct link *b)
{
    return address_equal(end_control_address(a->local), end_control_address(b->local)) &&
           address_equal(end_control_address(a->remote), end_control_address(b->remote));
}

/* Of the links of one control channel, the one that has its period, or else the first. */
static uint32_t hello_keeper(const struct link *top)
{
    const struct node *node = top->node;
    uint32_t first = 0;

    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *other = node->links[i];

        if (other->parent || !share_channel(other, top))
            continue;
        if (hello_set_on(node, link_mpls_index(other)) != HELLO_AS_CONFIGURED)
            return link_mpls_index(other);
        first = first ? first : link_mpls_index(other);
    }
    return first;
}

enum mib_status setting_place(const struct node *node, const struct mib_index *index,
                              unsigned column, struct mib_need *row, struct phrase *why)
{
    uint32_t if_index = index->parts[0];
    const struct interface *interface = interface_find(node, if_index);
    const bool of_signalling = column >= SETTING_CAPABILITIES;
    bool may_exist = if_index == 0 ? of_signalling : is_for_managers(if_index);

    if (interface || link_row_at(node, if_index))
        may_exist = !of_signalling || (interface && interface->layer == LAYER_MPLS);
    *why = phrase("there is no such interface in that table");
    if (index->length != 1 || !may_exist)
        return MIB_NO_CREATION;
    *why = phrase("a tunnel has mplsTunnelDescr and notifications of its own");
    if (!node->provision || (interface && interface->layer == LAYER_TUNNEL))
        return MIB_NOT_WRITABLE;
    if (interface && column == SETTING_HELLO_PERIOD)
        if_index = hello_keeper(interface->link);
    *row = (struct mib_need){&setting_writer, index_of(node, if_index)};
    return MIB_OK;
}

const struct managed_row *setting_owner(const struct managed_row *setting)
{
    const uint32_t if_index = managers_if_index(setting);
    const struct managed_row *link =
        link_row_at(setting->node, if_index % PLANNED_MPLS_IF_INDEX_BASE);

    if (link || if_index == 0)
        return link;
    return managed_next_under(setting->node, &stack_writer, &(struct mib_index){{if_index}, 1},
                              NULL);
}

static enum mib_storage storage(const struct managed_row *row)
{
    const struct managed_row *owner = setting_owner(row);

    if (owner)
        return owner->storage;
    return row->node->provision->store.commit ? STORAGE_NON_VOLATILE : STORAGE_VOLATILE;
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    const uint32_t if_index =
        managed_is_active(change->after) ? managers_if_index(change->after) : 0;

    if (if_index == 0 || setting_owner(change->after) || interface_to_be(change->node, if_index))
        return true;
    refusal->status = MIB_INCONSISTENT_NAME;
    return REFUSE(refusal, 0, "no manager has made the interface %u", if_index);
}

static void apply_capabilities(struct link *top)
{
    const struct managed_row *own = active_row(top->node, link_mpls_index(top));
    const bool inherits =
        link_switches_packets(top) && (!own || !managed_cell(own, SETTING_CAPABILITIES));

    top->manual_only =
        setting_value(top->node, inherits ? 0 : link_mpls_index(top), SETTING_CAPABILITIES)
            .number == 0;
}

static bool channel_serves_packets(const struct link *top)
{
    for (size_t i = 0; i < top->node->link_count; i++) {
        const struct link *other = top->node->links[i];

        if (!other->parent && share_channel(other, top) && link_switches_packets(other))
            return true;
    }
    return false;
}

static bool apply_hello_period(struct link *top)
{
    const struct node *node = top->node;
    uint32_t set = hello_set_on(node, hello_keeper(top));

    if (set == HELLO_AS_CONFIGURED && channel_serves_packets(top))
        set = hello_set_on(node, 0);
    const usec period = set == HELLO_AS_CONFIGURED
                            ? node->protocol->configured_hello_period(node->speaker, top)
                            : set * MILLISECOND;

    if (period == node->protocol->hello_period(top))
        return false;
    node->protocol->set_hello_period(top, period);
    return true;
}

static bool apply_to_links(struct node *node)
{
    bool changed = false;

    for (size_t i = 0; i < node->link_count; i++) {
        if (node->links[i]->parent)
            continue;
        apply_capabilities(node->links[i]);
        if (node->protocol)
            changed |= apply_hello_period(node->links[i]);
    }
    return changed;
}

bool settings_apply(struct node *node)
{
    return managed_from(node, &setting_writer, NULL, 0) && apply_to_links(node);
}

static void apply(const struct mib_change *change)
{
    *change->signalled |= apply_to_links(change->node);
}

static bool install(const struct mib_change *change, struct phrase *why)
{
    (void)why;
    apply(change);
    return true;
}

const struct mib_writer setting_writer = {
    .table = &setting_table,
    .status_column = SETTING_STATUS,
    .rank = RANK_SETTING,
    .check = check,
    .withdraw = apply,
    .install = install,
    .storage = storage,
};
