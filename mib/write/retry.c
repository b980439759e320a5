/*
 * Neighbours cannot be made to forget a message. So when memory runs out in a SET that has sent
 * one, the SET stands, and what is left of it is put into effect as soon as it can be.
 */
#include "mib/write/shelf.h"

#define RETRY_INTERVAL SECOND

static void install_again(struct timer *timer);

static void install_dependents(const struct managed_row *row)
{
    const struct mib_need need = {row->writer, row->index};
    const struct dependency *cursor = NULL;
    const struct managed_row *dependent;

    while ((dependent = writer_next_dependent(row->node, &need, &cursor)))
        if (dependent->writer->install)
            node_start_timer(row->node, &((struct managed_row *)dependent)->idle, 0, install_again);
}

static void install_again(struct timer *timer)
{
    struct managed_row *row = CONTAINER_OF(timer, struct managed_row, idle);
    bool signalled = true;
    const struct mib_change change = {row->node, row, row, &change, NULL, &signalled};
    struct phrase why;

    if (!row->writer->install(&change, &why)) {
        node_start_timer(row->node, timer, RETRY_INTERVAL, install_again);
        return;
    }
    node_log(row->node, LEVEL_INFO, "%s is in effect now", managed_text(row).text);
    install_dependents(row);
}

void shelf_install_later(struct managed_row *row, const struct phrase *why)
{
    node_log(row->node, LEVEL_ERROR,
             "%s is active but not in effect, and is tried every second: %s",
             managed_text(row).text, why->text);
    node_start_timer(row->node, &row->idle, RETRY_INTERVAL, install_again);
}
