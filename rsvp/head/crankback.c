/* End-to-end crankback (RFC 4920 section 6.4): what an error says about where to try next. */
#include "rsvp/head/head_end.h"
#include "te/path/crossing.h"

#include <stdlib.h>

struct lesson *crankback_add(struct crankback *crankback, const struct lesson *lesson)
{
    struct lesson *lessons =
        reallocarray(crankback->lessons, crankback->count + 1, sizeof *lessons);

    if (!lessons)
        return NULL;
    crankback->lessons = lessons;
    lessons[crankback->count] = *lesson;
    return &lessons[crankback->count++];
}

struct lesson lesson_about(const struct topology_link *link, enum link_obstacle obstacle)
{
    return (struct lesson){.obstacle = obstacle, .suspects = {{.link = link}}, .suspect_count = 1};
}

/* The next route may start on another link. */
static void forget_first_link(struct crankback *crankback)
{
    label_list_clear(&crankback->first_labels);
    crankback->refused = (struct label){0};
}

/* A route that is signalled as given can go round a link only where it leaves the way open. */
bool crankback_block(struct head_end *head, const struct lesson *lesson)
{
    if (head->candidate_reach == REACH_GIVEN)
        return false;
    forget_first_link(&head->crankback);
    return crankback_add(&head->crankback, lesson) != NULL;
}

/* A node that has run out of room, or whose switch has failed, names no link. */
static const struct topology_link *link_into_reporter(const struct lsp *lsp,
                                                      const struct failure *failure)
{
    const struct node *node = lsp->entry.node;
    const struct topology_node *reporter = topology_node_at(node->topology, &failure->reporter);
    struct crossing crossing = {.at = node->self};

    if ((failure->code != CODE_SYSTEM && failure->code != CODE_TRAFFIC_SYSTEM) ||
        reporter == topology_node_at(node->topology, &lsp->session->key.endpoint))
        return NULL;
    while (next_crossing(node->topology, &lsp->computed->route, &crossing))
        if (crossing.at == reporter)
            return crossing.from->link;
    return NULL;
}

/* A node that is shutting down will soon be unable to refuse, so all of its links are avoided. */
static bool avoid_reporter(struct head_end *head, const struct failure *failure)
{
    struct node *node = head->speaker->node;
    const struct topology_node *reporter = topology_node_at(node->topology, &failure->reporter);
    const usec until = node_now(node) + head->speaker->settings.failed_link_hold;
    bool escapes = reporter != NULL;

    for (size_t i = 0; reporter && i < reporter->end_count; i++) {
        const struct topology_link *link = reporter->ends[i]->link;
        const struct lesson lesson = lesson_about(link, OBSTACLE_DOWN);
        if (link != link_top(link))
            continue;
        planner_suspect_link(node, link, until);
        escapes = escapes && crankback_block(head, &lesson);
    }
    return escapes;
}

bool crankback_learn(struct head_end *head, const struct lsp *lsp, const struct failure *failure,
                     struct span objects)
{
    struct node *node = head->speaker->node;
    const bool broken = failure_is_of_data_link(failure);
    const struct topology_link *link =
        failure->link ? failure->link : link_into_reporter(lsp, failure);

    if (failure_is_about_labels(failure) && lsp->out->forward.fibre)
        return learn_about_labels(head, lsp, failure, objects);
    if (failure_is_of_shutdown(failure))
        return avoid_reporter(head, failure);
    if (!link)
        return false;
    /* The node before a failed member will choose another. */
    if (broken && link->parent)
        return true;
    if (broken)
        planner_suspect_link(node, link, node_now(node) + head->speaker->settings.failed_link_hold);
    const struct lesson lesson =
        lesson_about(link_top(link), broken ? OBSTACLE_DOWN : OBSTACLE_REFUSED);
    return crankback_block(head, &lesson);
}

void crankback_next_option(struct crankback *crankback)
{
    forget_first_link(crankback);
    crankback->attempts = 0;
}

void crankback_clear(struct crankback *crankback)
{
    for (size_t i = 0; i < crankback->count; i++)
        for (size_t k = 0; k < crankback->lessons[i].suspect_count; k++)
            label_list_clear(&crankback->lessons[i].suspects[k].labels);
    free(crankback->lessons);
    label_list_clear(&crankback->first_labels);
    *crankback = (struct crankback){0};
}
