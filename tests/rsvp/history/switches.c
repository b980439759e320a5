/* What the switches have, held against the MIB and against the tunnels that are said to be up. */
#include "mib/index.h"
#include "te/tunnel/session.h"
#include "tests/rsvp/history/cell.h"
#include "tests/rsvp/history/history.h"

#include <string.h>

/* Columns of RFC 3812, 3813 and 4803. */
enum { TUNNEL_XC_POINTER = 11, XC_LSP_ID = 4, SEGMENT_INTERFACE = 2 };
enum { LABEL_TYPE = 4, LABEL_WAVELENGTH = 6, LABEL_FREEFORM = 7, LABEL_SDH_S = 8 };
enum { WAVELENGTH_TYPE = 2, FREEFORM_TYPE = 3, SDH_TYPE = 5 };

static const struct segment_table {
    const struct mib_table *table;
    uint32_t label, label_pointer, cross_connect;
} segment_tables[] = {{&in_segment_table, 3, 4, 7}, {&out_segment_table, 4, 5, 8}};

static size_t count_rows(const struct node *node, const struct mib_table *table)
{
    const struct mib_view view = {.node = node};
    struct mib_binding binding = {0};
    const struct mib_column *first = table->columns.items;
    size_t count = 0;

    mib_instance_oid(table, first->number, &(struct mib_index){0}, &binding.name);
    while (mib_get_next(&view, &binding) == MIB_OK && binding.column == first)
        count++;
    return count;
}

/* RFC 4606 section 3: S has 16 bits, and U, K, L and M have four each. */
static struct label time_slots_at(const struct node *node, struct mib_index index)
{
    struct label label = {0};

    do {
        uint32_t word = 0;
        for (uint32_t part = 0; part < 5; part++)
            word =
                word << 4 | (uint32_t)cell(node, &label_table, LABEL_SDH_S + part, &index).number;
        label_append(&label, word);
    } while (index.parts[2]++ > 0 && cell(node, &label_table, LABEL_TYPE, &index).number != 0);
    return label;
}

static struct label label_at(const struct node *node, const struct mib_index *index)
{
    const uint64_t type = cell(node, &label_table, LABEL_TYPE, index).number;
    const struct mib_value freeform = cell(node, &label_table, LABEL_FREEFORM, index);
    const struct span octets = mib_value_octets(&freeform);
    struct label label = {0};

    if (type == SDH_TYPE)
        return time_slots_at(node, *index);
    if (type == WAVELENGTH_TYPE)
        label_append(&label, (uint32_t)cell(node, &label_table, LABEL_WAVELENGTH, index).number);
    for (const uint8_t *at = octets.data; type == FREEFORM_TYPE && at < octets.data + octets.length;
         at += 4)
        label_append(&label, (uint32_t)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3]);
    return label;
}

/* As docs/mib.md gives it. */
static void add_index(struct mib_index *index, uint32_t number, uint8_t last)
{
    const uint8_t octets[] = {number >> 24, number >> 16, number >> 8, number, last};

    mib_index_add_octets(index, (struct span){octets, sizeof octets});
}

static bool shows_segment(const struct node *node, const struct cross_connect *made,
                          enum segment_slot slot)
{
    const struct segment_table *columns = &segment_tables[slot % 2];
    const struct switch_port *port = &made->ports[slot];
    struct mib_index index = {0};
    struct mib_index owner = {0};
    struct mib_index named = {0};

    add_index(&index, made->number, 1 + slot / 2);
    add_index(&owner, made->number, 0);
    const struct mib_value pointer = cell(node, columns->table, columns->label_pointer, &index);
    const struct mib_value back = cell(node, columns->table, columns->cross_connect, &index);
    const uint32_t word = (uint32_t)cell(node, columns->table, columns->label, &index).number;
    const struct label label =
        pointer.table ? label_at(node, &pointer.index) : label_from_word(LABEL_MPLS, word);
    const bool unpushed = made->packet && slot % 2 == 1 && word == 0 &&
                          label_word(&port->label) == LABEL_IMPLICIT_NULL;

    mib_index_add_octets(&named, mib_value_octets(&back));
    return mib_index_equal(&named, &owner) && (unpushed || label_equal(&label, &port->label)) &&
           cell(node, columns->table, SEGMENT_INTERFACE, &index).number ==
               link_mpls_index(node_link_named(node, port->link.text));
}

/* Of the row of mplsXCTable for the direction that starts with that slot. False if it has none. */
static bool direction_index(const struct cross_connect *made, enum segment_slot in,
                            struct mib_index *index)
{
    *index = (struct mib_index){0};
    add_index(index, made->number, 0);
    for (enum segment_slot slot = in; slot <= in + 1; slot++)
        if (switch_port_exists(&made->ports[slot]))
            add_index(index, made->number, 1 + slot / 2);
        else
            mib_index_add_octets(index, (struct span){(const uint8_t[]){0}, 1});
    return switch_port_exists(&made->ports[in]) || switch_port_exists(&made->ports[in + 1]);
}

struct row_counts {
    size_t cross_connects, segments[2];
};

static const char *misfit(const struct node *node, const struct cross_connect *made,
                          struct row_counts *counts)
{
    const struct entry_index key = session_entry_index(&made->session, &made->sender);
    const struct mib_index tunnel = entry_mib_index(&key);
    const struct mib_value pointer = cell(node, &mpls_tunnel_table, TUNNEL_XC_POINTER, &tunnel);
    struct mib_index index;

    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        const bool exists = switch_port_exists(&made->ports[slot]);
        if (exists && !shows_segment(node, made, slot))
            return "a segment";
        counts->segments[slot % 2] += exists;
        if (slot % 2 == 1 || !direction_index(made, slot, &index))
            continue;
        counts->cross_connects++;
        const struct mib_value id = cell(node, &cross_connect_table, XC_LSP_ID, &index);
        const struct span octets = mib_value_octets(&id);
        if (octets.length != 2 || (octets.data[0] << 8 | octets.data[1]) != made->sender.lsp_id ||
            cell(node, &cross_connect_table, CROSS_CONNECT_OPER_STATUS, &index).number != OPER_UP)
            return "the row of mplsXCTable";
        if (slot == FORWARD_IN && !(pointer.table && mib_index_equal(&pointer.index, &index)))
            return "mplsTunnelXCPointer";
    }
    return NULL;
}

static bool node_agrees(const struct node *node, const struct lasting_switch *lasting,
                        struct phrase *fault)
{
    struct row_counts counts = {0};

    for (const struct cross_connect *made = lasting->kept; made < lasting->kept + lasting->count;
         made++) {
        const char *what = misfit(node, made, &counts);
        if (what) {
            *fault =
                phrase("at %s, the MIB and the switch differ on %s for LSP %u of t%u",
                       node->self->name, what, made->sender.lsp_id, made->session.tunnel_id - 1);
            return false;
        }
    }
    *fault = phrase("at %s, the MIB has rows for which the switch has nothing", node->self->name);
    return count_rows(node, &cross_connect_table) == counts.cross_connects &&
           count_rows(node, &in_segment_table) == counts.segments[0] &&
           count_rows(node, &out_segment_table) == counts.segments[1];
}

bool mib_agrees_with_switches(const struct random_history *history, struct phrase *fault)
{
    const struct topology *topology = history->story->network->topology;

    for (size_t i = 0; i < topology->node_count; i++)
        if (!node_agrees(sim_node(history->story->sim, topology->nodes[i]), &history->switches[i],
                         fault))
            return false;
    return true;
}

static bool same_port(const struct switch_port *a, const struct switch_port *b)
{
    return strcmp(a->link.text, b->link.text) == 0 && label_equal(&a->label, &b->label);
}

/* The LSP's cross-connect at a node, or NULL. */
static const struct cross_connect *made_for(const struct random_history *history,
                                            const struct topology_node *at, const struct lsp *lsp)
{
    const struct lasting_switch *lasting = &history->switches[at->position];

    for (size_t i = 0; i < lasting->count; i++)
        if (session_key_compare(&lasting->kept[i].session, &lsp->session->key) == 0 &&
            lasting->kept[i].sender.lsp_id == lsp->sender.lsp_id)
            return &lasting->kept[i];
    return NULL;
}

/* With recovery, both ends must also receive from this LSP, and not from its twin. */
static struct phrase break_in(const struct random_history *history, const struct lsp *lsp)
{
    const struct topology *topology = history->story->network->topology;
    const struct topology_node *at = lsp->entry.node->self;
    const struct cross_connect *made = made_for(history, at, lsp);
    const bool selects = lsp->request->recovery != LSP_UNPROTECTED;

    if (!made || (selects && !made->selected))
        return phrase("the head's switch does not use");
    for (size_t hops = 0; made->role != ROLE_TAIL && hops < HISTORY_MAX_NODES; hops++) {
        const struct topology_link *link =
            topology_link_named(topology, made->ports[FORWARD_OUT].link.text);
        at = link->ends[link->ends[0].node == at].node;
        const struct cross_connect *next = made_for(history, at, lsp);
        if (!next || !link_is_up(link_at(history->story, at->name, link->name)) ||
            !same_port(&made->ports[FORWARD_OUT], &next->ports[FORWARD_IN]) ||
            !same_port(&made->ports[REVERSE_IN], &next->ports[REVERSE_OUT]) ||
            switch_port_exists(&made->ports[REVERSE_IN]) != lsp->request->bidirectional)
            return phrase("%s does not carry", link->name);
        made = next;
    }
    if (at != topology_node_at(topology, &lsp->session->key.endpoint) ||
        (selects && !made->selected))
        return phrase("the tail's switch does not use");
    return (struct phrase){""};
}

bool switches_carry_tunnels(const struct random_history *history, struct phrase *fault)
{
    for (size_t number = 0; number < history->tunnel_count; number++) {
        const struct tunnel *tunnel = history_tunnel(history, number);
        if (!tunnel || tunnel->entry.status != OPER_UP)
            continue;
        const struct phrase what = break_in(history, tunnel->entry.lsp);

        if (*what.text) {
            *fault = phrase("t%zu is up, but %s its LSP %u", number, what.text,
                            tunnel->entry.lsp->sender.lsp_id);
            return false;
        }
    }
    return true;
}
