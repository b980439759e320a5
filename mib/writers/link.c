#include "mib/writers/link.h"

#include "mib/tables/links/te_link.h"
#include "mib/writers/setting.h"

#include <stdlib.h>

enum link_rank { RANK_TE_LINK = RANK_LINK, RANK_COMPONENT, RANK_PART, RANK_STACK };

const struct managed_row *link_row_from(const struct node *node, uint32_t if_index)
{
    const struct managed_row *te_link = managed_from(node, &te_link_writer, &if_index, 1);
    const struct managed_row *component = managed_from(node, &component_writer, &if_index, 1);

    return !te_link || (component && component->index.parts[0] < te_link->index.parts[0])
               ? component
               : te_link;
}

const struct managed_row *link_row_at(const struct node *node, uint32_t if_index)
{
    const struct managed_row *row = link_row_from(node, if_index);

    return row && row->index.parts[0] == if_index ? row : NULL;
}

struct mib_value link_row_fault(const struct mib_record *row)
{
    struct link_survey survey;
    const struct managed_row *top =
        survey_begin(&survey, row->view->node) ? survey_top(&survey, row->managed) : row->managed;
    const struct managed_row *idle = managed_is_active(row->managed) ? top : row->managed;

    if (!managed_is_active(idle))
        return mib_phrase(phrase("teLinkRowStatus.%u is not active", idle->index.parts[0]));
    /* In a stack that is ready, a link is left out only if it is empty. */
    if (survey_stack(&survey, top) && survey.count > 0)
        survey_stack(&survey, row->managed);
    free(survey.plans);
    return mib_phrase(survey.why.text[0] ? survey.why : survey.hindrance);
}

static enum mib_status admits_if_index(const struct node *node, uint32_t if_index,
                                       struct phrase *why)
{
    const struct interface *interface = interface_find(node, if_index);

    if (interface && interface->layer != LAYER_TUNNEL && !interface->link->config->plan)
        *why = phrase("link %s belongs to the network file", interface->link->config->name);
    else if (if_index > LAST_CHOSEN_IF_INDEX)
        *why = phrase("managers number their interfaces from 1 to %d", LAST_CHOSEN_IF_INDEX);
    else
        return MIB_OK;
    return MIB_NO_CREATION;
}

static enum mib_status admits(const struct node *node, const struct mib_index *index,
                              struct phrase *why)
{
    return admits_if_index(node, index->parts[0], why);
}

static enum mib_status admits_stacking(const struct node *node, const struct mib_index *index,
                                       struct phrase *why)
{
    const enum mib_status status = admits_if_index(node, index->parts[1], why);

    if (index->parts[0] != index->parts[1])
        return status == MIB_OK ? admits(node, index, why) : status;
    *why = phrase("an interface cannot be stacked on itself");
    return MIB_NO_CREATION;
}

static bool check_link(const struct mib_change *change, struct mib_refusal *refusal)
{
    const struct managed_row *row = change->after;

    if (row && managed_find(row->node, &te_link_writer, &row->index) &&
        managed_find(row->node, &component_writer, &row->index))
        return REFUSE(refusal, 0, "an interface is a TE link or a component, but not both");
    return links_check(change, refusal);
}

static const struct mib_writer *owner_of(const struct mib_writer *part)
{
    return part == &component_descriptor_writer || part == &component_bandwidth_writer
               ? &component_writer
               : &te_link_writer;
}

static bool check_part(const struct mib_change *change, struct mib_refusal *refusal)
{
    const struct managed_row *row = change->after;

    if (managed_is_active(row) && !managed_find(row->node, owner_of(row->writer),
                                                &(struct mib_index){{row->index.parts[0]}, 1}))
        return REFUSE(refusal, 0, "it needs its row of %s", owner_of(row->writer)->table->name);
    return links_check(change, refusal);
}

/* Of the two interfaces, the one that must be a link's. */
static uint32_t stacked_link(const struct managed_row *stacking)
{
    return stacking->index.parts[stacking->index.parts[1] != 0];
}

static bool check_stacking(const struct mib_change *change, struct mib_refusal *refusal)
{
    const struct managed_row *row = change->after;

    if (managed_is_active(row) && !link_row_at(row->node, stacked_link(row)))
        return REFUSE(refusal, 0, "interface %u needs a row of teLinkTable or componentLinkTable",
                      stacked_link(row));
    return links_check(change, refusal);
}

/* It lasts as long as the links that it joins. */
static enum mib_storage storage_of_stacking(const struct managed_row *row)
{
    const struct managed_row *higher = link_row_at(row->node, row->index.parts[0]);
    const struct managed_row *link = link_row_at(row->node, stacked_link(row));

    return !link || (higher && higher->storage != link->storage) ? STORAGE_VOLATILE : link->storage;
}

static bool belongs_to(const struct managed_row *part, const struct managed_row *link)
{
    const uint32_t if_index = link->index.parts[0];

    if (part->writer == &setting_writer)
        return setting_owner(part) == link;
    if (link->writer == &stack_writer)
        return false;
    if (part->writer == &stack_writer)
        return part->index.parts[0] == if_index || part->index.parts[1] == if_index;
    return part->writer->rank == RANK_PART && owner_of(part->writer) == link->writer &&
           part->index.parts[0] == if_index;
}

#define LINK_WRITER(of_table, status, kept, at_rank, checker)                                      \
    .table = &(of_table), .status_column = (status), .storage_column = (kept), .rank = (at_rank),  \
    .check = (checker), .checked = links_checked, .install = links_install,                        \
    .withdraw = links_withdraw, .shelved = links_outdate
#define PART_WRITER(of_table, status, storage)                                                     \
    {                                                                                              \
        LINK_WRITER(of_table, status, storage, RANK_PART, check_part), .admits = admits            \
    }

const struct mib_writer te_link_writer = {
    LINK_WRITER(te_link_table, TE_STATUS, TE_STORAGE, RANK_TE_LINK, check_link),
    .extensions = {&te_link_extension_table},
    .admits = admits,
    .has_part = belongs_to,
    .last_rank_of_parts = RANK_SETTING,
};

const struct mib_writer component_writer = {
    LINK_WRITER(component_table, COMPONENT_STATUS, COMPONENT_STORAGE, RANK_COMPONENT, check_link),
    .extensions = {&component_extension_table},
    .admits = admits,
    .has_part = belongs_to,
    .last_rank_of_parts = RANK_SETTING,
};

const struct mib_writer te_link_descriptor_writer =
    PART_WRITER(te_link_descriptor_table, DESCRIPTOR_STATUS, DESCRIPTOR_STORAGE);
const struct mib_writer component_descriptor_writer =
    PART_WRITER(component_descriptor_table, DESCRIPTOR_STATUS, DESCRIPTOR_STORAGE);
const struct mib_writer srlg_writer = PART_WRITER(srlg_table, SRLG_STATUS, SRLG_STORAGE);
const struct mib_writer te_link_bandwidth_writer =
    PART_WRITER(te_link_bandwidth_table, UNRESERVED_STATUS, UNRESERVED_STORAGE);
const struct mib_writer component_bandwidth_writer =
    PART_WRITER(component_bandwidth_table, UNRESERVED_STATUS, UNRESERVED_STORAGE);

const struct mib_writer stack_writer = {
    LINK_WRITER(interface_stack_table, STACK_STATUS, 0, RANK_STACK, check_stacking),
    .admits = admits_stacking,
    .storage = storage_of_stacking,
    .has_part = belongs_to,
    .last_rank_of_parts = RANK_SETTING,
};
