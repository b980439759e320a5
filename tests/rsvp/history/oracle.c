/* Whether a tunnel could be up, from the state of every node and with none of the planner. */
#include "tests/rsvp/history/history.h"

struct quest {
    const struct story *story;
    const struct lsp_request *request;
    const struct topology_node *tail;
    link_set links;
    bool visited[HISTORY_MAX_NODES];
};

static bool has_room(const struct fibre *fibre, const struct lsp_request *request,
                     const struct label *label)
{
    const struct topology_link *link = fibre->link->config;

    if (fibre->reserved[request->setup_priority] + request_bandwidth(request) > link->bandwidth)
        return false;
    for (const struct claim *claim = NULL; label && (claim = fibre_next_claim(fibre, claim));) {
        const struct lsp_request *holder = claim->lsp->request;
        if (label_is_set(LABEL_OF(claim)) &&
            labels_overlap(&link->labels, LABEL_OF(claim), &holder->traffic, label,
                           &request->traffic))
            return false;
    }
    return true;
}

static bool takes(const struct link *link, const struct lsp_request *request,
                  const struct label *label)
{
    return has_room(&link->transmit, request, label) &&
           (!request->bidirectional || has_room(&link->receive, request, label));
}

static bool reaches(struct quest *quest, const struct topology_node *at,
                    const struct label_space *space, const struct label *label);

/* `label` is what has to continue, in `space`, or NULL. */
static bool reaches_over(struct quest *quest, const struct link *link,
                         const struct label_space *space, const struct label *label)
{
    const struct lsp_request *request = quest->request;
    const struct label_space *own = &link->config->labels;
    const struct topology_node *next = link->remote->node;
    const bool continues = request->switching == SWITCHING_LSC && !next->converts_wavelength;
    struct label local;

    if (switching_is_packet(request->switching))
        return takes(link, request, NULL) && reaches(quest, next, NULL, NULL);
    if (label)
        return label_translate(space, label, own, &local) && takes(link, request, &local) &&
               reaches(quest, next, own, continues ? &local : NULL);
    for (size_t cursor = 0; label_space_next(own, &request->traffic, &cursor, &local);) {
        if (!takes(link, request, &local))
            continue;
        if (!continues)
            return reaches(quest, next, NULL, NULL);
        if (reaches(quest, next, own, &local))
            return true;
    }
    return false;
}

static bool reaches(struct quest *quest, const struct topology_node *at,
                    const struct label_space *space, const struct label *label)
{
    const struct node *node = sim_node(quest->story->sim, at);
    bool found = at == quest->tail;

    if (quest->visited[at->position])
        return false;
    quest->visited[at->position] = true;
    for (size_t i = 0; !found && i < node->link_count; i++) {
        const struct link *link = node->links[i];
        found = link->config->member_count == 0 && link_is_up(link) &&
                quest->links >> link_top(link->config)->position & 1 &&
                link_fit(link->config, quest->request) == LINK_FITS &&
                reaches_over(quest, link, space, label);
    }
    quest->visited[at->position] = false;
    return found;
}

bool could_be_up(const struct story *story, const struct tunnel *tunnel, link_set links)
{
    struct quest quest = {.story = story,
                          .links = links,
                          .request = &tunnel->config.request,
                          .tail =
                              topology_node_at(story->network->topology, &tunnel->config.endpoint)};

    return reaches(&quest, tunnel->entry.node->self, NULL, NULL);
}
