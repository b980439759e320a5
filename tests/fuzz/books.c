#include "tests/fuzz/books.h"

#include "mib/browse.h"
#include "tests/fuzz/harness.h"
#include "tests/mib/order.h"

static bool may_share(const struct lsp *a, const struct lsp *b)
{
    return a->session == b->session &&
           (a->request->session_flags & b->request->session_flags & SESSION_SHARED_EXPLICIT);
}

static bool clash(const struct claim *a, const struct claim *b)
{
    const struct lsp_request *request = a->lsp->request;

    /* A packet label on a transmitting fibre is the neighbour's choice. */
    if (!label_is_set(LABEL_OF(a)) || !label_is_set(LABEL_OF(b)) || may_share(a->lsp, b->lsp) ||
        switching_is_packet(request->switching))
        return false;
    return labels_overlap(&a->fibre->link->config->labels, LABEL_OF(a), &request->traffic,
                          LABEL_OF(b), &b->lsp->request->traffic);
}

/* With sharing, what is reserved lies between the largest claim and the sum of all. */
static void check_fibre(const struct fibre *fibre)
{
    const struct topology_link *link = fibre->link->config;
    const uint64_t reserved = fibre->reserved[PRIORITY_COUNT - 1];
    uint64_t largest = 0;
    uint64_t sum = 0;

    for (const struct claim *claim = NULL; (claim = fibre_next_claim(fibre, claim));) {
        const uint64_t own = request_bandwidth(claim->lsp->request);
        largest = own > largest ? own : largest;
        sum += own;
        for (const struct claim *other = claim; (other = fibre_next_claim(fibre, other));)
            REQUIRE(!clash(claim, other), "two LSPs have one label on %s", link->name);
    }
    REQUIRE(reserved >= largest && (reserved <= sum || !LIST_EMPTY(&fibre->statics)) &&
                reserved <= link->bandwidth,
            "%s has %s reserved for claims of %s", link->name, rate_text(reserved).text,
            rate_text(sum).text);
    for (size_t priority = 1; priority < PRIORITY_COUNT; priority++)
        REQUIRE(fibre->reserved[priority - 1] <= fibre->reserved[priority],
                "%s has more reserved at priority %zu than below", link->name, priority - 1);
}

void require_books_agree(const struct node *node)
{
    uint32_t lsps = 0;

    for (size_t i = 0; i < node->link_count; i++) {
        check_fibre(&node->links[i]->transmit);
        check_fibre(&node->links[i]->receive);
    }
    for (const struct entry *entry = entry_from(node, &(struct entry_index){0}, false); entry;
         entry = entry_next(entry, false))
        lsps += !entry_is_head_entry(entry);
    REQUIRE(lsps <= node->lsp_count && node->lsp_count <= node->settings.max_lsps,
            "%s has %u LSPs, and counts %u", node->self->name, lsps, node->lsp_count);
}

void require_readable_mib(const struct node *node)
{
    static struct mib_row row;
    const char *name;

    for (size_t position = 0; (name = mib_table_name(position)); position++) {
        const struct mib_table *table = mib_table_named(name);
        struct mib_index cursor = {0};

        for (struct mib_index last = cursor; mib_read_row(node, table, &cursor, &row);
             last = cursor) {
            REQUIRE(OID_ORDER(&last, &cursor) < 0, "%s goes backwards", name);
            for (size_t i = 0; i < row.count; i++)
                require_printable(row.cells[i].text.text);
        }
    }
}
