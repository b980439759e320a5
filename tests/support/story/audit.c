#include "tests/support/story/audit.h"

#include <string.h>

static bool are_partners(const struct lsp *a, const struct lsp *b)
{
    return a->session == b->session && a->request->protecting == b->request->protecting &&
           (a->request->session_flags & b->request->session_flags & SESSION_SHARED_EXPLICIT);
}

static bool clash(const struct claim *a, const struct claim *b)
{
    const struct lsp_request *request = a->lsp->request;

    if (!label_is_set(LABEL_OF(a)) || !label_is_set(LABEL_OF(b)) ||
        (are_partners(a->lsp, b->lsp) && label_equal(LABEL_OF(a), LABEL_OF(b))))
        return false;
    if (switching_is_packet(request->switching))
        return label_equal(LABEL_OF(a), LABEL_OF(b)) &&
               label_word(LABEL_OF(a)) >= LABEL_FIRST_UNRESERVED;
    return labels_overlap(&a->fibre->link->config->labels, LABEL_OF(a), &request->traffic,
                          LABEL_OF(b), &b->lsp->request->traffic);
}

static bool has_twin(const struct claim *claim, const struct fibre *far)
{
    const struct lsp *twin =
        lsp_find(far->link->node, &claim->lsp->session->key, &claim->lsp->sender);
    const struct claim *other;

    for (size_t cursor = 0; twin && (other = lsp_next_claim(twin, &cursor));)
        if (other->fibre == far)
            return label_equal(LABEL_OF(other), LABEL_OF(claim)) &&
                   twin->entry.status == claim->lsp->entry.status;
    return false;
}

static bool keeps_wavelength(const struct claim *in, const struct claim *out)
{
    struct label same;

    return !in->fibre || !out->fibre ||
           (label_translate(&in->fibre->link->config->labels, LABEL_OF(in),
                            &out->fibre->link->config->labels, &same) &&
            label_equal(&same, LABEL_OF(out)));
}

static const char *claim_fault(const struct claim *claim, const struct fibre *far)
{
    const struct lsp *lsp = claim->lsp;

    if (!link_is_up(claim->fibre->link))
        return "is on a link that is down";
    if (far && !has_twin(claim, far))
        return "is not the same at the far end";
    if (lsp->request->switching == SWITCHING_LSC && !lsp->entry.node->self->converts_wavelength &&
        !(keeps_wavelength(&lsp->in.forward, &lsp->out->forward) &&
          keeps_wavelength(&lsp->in.reverse, &lsp->out->reverse)))
        return "changes its wavelength";
    for (const struct claim *other = claim; (other = fibre_next_claim(claim->fibre, other));)
        if (clash(claim, other))
            return "has another's label";
    return NULL;
}

/* RFC 3209 section 2.5: of LSPs that share, only the largest counts. */
static uint64_t bandwidth_held(const struct fibre *fibre, unsigned priority)
{
    uint64_t sum = 0;

    for (const struct claim *claim = NULL; (claim = fibre_next_claim(fibre, claim));) {
        const uint64_t own = request_bandwidth(claim->lsp->request);
        bool counts = claim->lsp->request->holding_priority <= priority;
        for (const struct claim *other = NULL; (other = fibre_next_claim(fibre, other));) {
            const uint64_t theirs = request_bandwidth(other->lsp->request);
            if (are_partners(claim->lsp, other->lsp) &&
                other->lsp->request->holding_priority <= priority &&
                (theirs > own ||
                 (theirs == own && other->lsp->sender.lsp_id > claim->lsp->sender.lsp_id)))
                counts = false;
        }
        sum += counts ? own : 0;
    }
    return sum;
}

static bool audit_fibre(const struct fibre *fibre, const struct fibre *far, struct phrase *fault)
{
    const char *node = fibre->link->node->self->name;
    const struct topology_link *link = fibre->link->config;

    for (const struct claim *claim = NULL; (claim = fibre_next_claim(fibre, claim));) {
        const char *what = claim_fault(claim, far);
        if (what) {
            *fault = phrase("at %s on %s, LSP %u of %s %s", node, link->name,
                            claim->lsp->sender.lsp_id, entry_name(&claim->lsp->entry), what);
            return false;
        }
    }
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        const uint64_t held = bandwidth_held(fibre, priority);
        if (fibre->reserved[priority] != held || held > link->bandwidth) {
            *fault = phrase("at %s on %s, LSPs hold %s at priority %u, and the books say %s", node,
                            link->name, rate_text(held).text, priority,
                            rate_text(fibre->reserved[priority]).text);
            return false;
        }
    }
    return true;
}

/* A tunnel is counted at its head entry, else at its newest LSP. */
static bool audit_counts(const struct node *node, struct phrase *fault)
{
    struct tunnel_counts counts = {0};

    for (const struct entry *entry = entry_from(node, &(struct entry_index){0}, false); entry;
         entry = entry_next(entry, false)) {
        if (entry->tunnel ? !entry_is_head_entry(entry)
                          : entry->lsp != LIST_FIRST(&entry->lsp->session->lsps))
            continue;
        bool up = entry->status == OPER_UP;
        for (const struct lsp *lsp = entry->tunnel ? NULL : entry->lsp; lsp;
             lsp = LIST_NEXT(lsp, in_session))
            up |= lsp->entry.status == OPER_UP;
        counts.configured++;
        counts.active += up;
    }
    *fault = phrase("%s has %u tunnels with %u up, and counts %u with %u up", node->self->name,
                    counts.configured, counts.active, node->all_tunnels.configured,
                    node->all_tunnels.active);
    return counts.configured == node->all_tunnels.configured &&
           counts.active == node->all_tunnels.active;
}

bool audit(const struct story *story, struct phrase *fault)
{
    const struct topology *topology = story->network->topology;

    for (size_t i = 0; i < topology->node_count; i++) {
        const struct node *node = sim_node(story->sim, topology->nodes[i]);
        if (node && !audit_counts(node, fault))
            return false;
        for (size_t k = 0; node && k < node->link_count; k++) {
            const struct link *link = node->links[k];
            const struct node *neighbor = sim_node(story->sim, link->remote->node);
            const struct link *far = neighbor ? link_of(neighbor, link->config) : NULL;
            if (!audit_fibre(&link->transmit, far ? &far->receive : NULL, fault) ||
                !audit_fibre(&link->receive, far ? &far->transmit : NULL, fault))
                return false;
        }
    }
    return true;
}

bool run_until_quiet(struct story *story)
{
    for (const usec until = sim_now(story->sim) + 60 * SECOND; sim_now(story->sim) < until;) {
        const size_t since = story->sent_count;
        run_for(story, 100 * MILLISECOND);
        if (count_sent(story, since, NULL, NULL, MESSAGE_PATH) == 0)
            return true;
    }
    return false;
}

void expect_books_agree(struct story *story)
{
    struct phrase fault;

    cr_assert(run_until_quiet(story), "Paths never stop\n%s", story->log);
    cr_assert(audit(story, &fault), "%s\n%s", fault.text, story->log);
}

void expect_route(struct story *story, const char *head, const char *tunnel, const char *links)
{
    expect_books_agree(story);
    cr_assert(is_up(story, head, tunnel), "%s is not up over %s\n%s", tunnel, links, story->log);

    const struct phrase taken = route_taken(story, head, tunnel);
    cr_assert(strcmp(taken.text, links) == 0, "%s takes %s, and not %s\n%s", tunnel, taken.text,
              links, story->log);
}

struct phrase label_into(const struct story *story, const char *node, const char *tunnel)
{
    const struct lsp *lsp = lsp_at(story, node, tunnel);

    return label_text(lsp_label_kind(lsp, NULL), LABEL_OF(&lsp->in.forward));
}
