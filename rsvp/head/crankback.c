/* End-to-end crankback (RFC 4920 section 6.4): what an error says about where to try next. */
#include "rsvp/admission/label_set.h"
#include "rsvp/head/head_end.h"

#include <stdlib.h>

/* How often a link may refuse an upstream label that we cannot narrow down, before we go round it.
 */
enum { LABEL_REFUSALS = 3 };

static struct lesson *add_lesson(struct crankback *crankback, const struct topology_link *link)
{
    struct lesson *lessons =
        reallocarray(crankback->lessons, crankback->count + 1, sizeof *lessons);

    if (!lessons)
        return NULL;
    crankback->lessons = lessons;
    lessons[crankback->count] = (struct lesson){.link = link};
    return &lessons[crankback->count++];
}

static size_t lessons_about(const struct crankback *crankback, const struct topology_link *link)
{
    size_t count = 0;

    for (size_t i = 0; i < crankback->count; i++)
        count += crankback->lessons[i].link == link;
    return count;
}

/* A path that is signalled as given can go round a link only where it leaves the way open. */
static bool can_go_round(const struct lsp *lsp)
{
    const struct tunnel_config *config = &lsp->entry.tunnel->config;
    const struct topology_node *tail =
        topology_node_at(lsp->entry.node->topology, &config->endpoint);

    if (config->computation != COMPUTE_NONE || lsp->path_option == 0 ||
        lsp->path_option > config->option_count)
        return true;
    const struct route *hops = &config->options[lsp->path_option - 1].hops;
    for (size_t i = 0; i < hops->count; i++)
        if (hops->hops[i].loose)
            return true;
    return hops->count == 0 || !tail || !topology_node_in(tail, &hops->hops[hops->count - 1]);
}

static bool block(struct head_end *head, const struct lsp *lsp, const struct topology_link *link,
                  enum link_obstacle obstacle)
{
    struct lesson *lesson = can_go_round(lsp) ? add_lesson(&head->crankback, link) : NULL;

    if (lesson)
        lesson->obstacle = obstacle;
    return lesson != NULL;
}

/* With no acceptable label set, all that we know is that the one we tried will not do. */
static bool limit_labels(struct head_end *head, const struct lsp *lsp,
                         const struct topology_link *link, const struct label_set *set)
{
    const struct claim *tried = lsp->request.bidirectional ? &lsp->out.reverse : &lsp->out.forward;
    const struct label_space *space = link_label_space(link);
    uint8_t buffer[LABEL_SET_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct label_list labels = {0};
    struct label failed;

    if (set->objects.length == 0 &&
        label_translate(&tried->fibre->link->config->labels, &tried->label, space, &failed))
        WRITE_OBJECT(&writer, CLASS_LABEL_SET,
                     .label_set = {LABEL_SET_EXCLUDE, failed.type, {failed.bytes, failed.length}});
    const struct label_set others = {CLASS_LABEL_SET, written(&writer)};

    label_set_members(set->objects.length > 0 ? set : &others, space, &lsp->request.traffic,
                      &labels);
    if (labels.count == 0)
        return block(head, lsp, link, OBSTACLE_LABELS);
    struct lesson *lesson = add_lesson(&head->crankback, link);
    if (lesson)
        *lesson = (struct lesson){.link = link, .limits_labels = true, .labels = labels};
    else
        label_list_clear(&labels);
    return lesson != NULL;
}

static bool learn_about_labels(struct head_end *head, const struct lsp *lsp,
                               const struct failure *failure, struct span objects)
{
    const struct topology_link *first = link_top(lsp->out.forward.fibre->link->config);
    const struct topology_link *link = failure->link ? link_top(failure->link) : first;
    const struct label_set set = label_set_in(objects, CLASS_ACCEPTABLE_LABEL_SET);
    const bool has_set = set.objects.length > 0 && label_set_is_well_formed(&set);
    const bool one_label = failure->value != ROUTING_LABEL_SET;

    if (lsp->request.switching == SWITCHING_LSC
            ? has_set || one_label
            : has_set && link == first && !switching_is_packet(lsp->request.switching))
        return limit_labels(head, lsp, link, has_set ? &set : &(struct label_set){0});
    if (one_label && lsp->request.bidirectional &&
        lessons_about(&head->crankback, link) < LABEL_REFUSALS) {
        head->crankback.refused = lsp->out.reverse.label;
        return add_lesson(&head->crankback, link) != NULL;
    }
    return failure->link && block(head, lsp, link, OBSTACLE_LABELS);
}

bool crankback_learn(struct head_end *head, const struct lsp *lsp, const struct failure *failure,
                     struct span objects)
{
    struct node *node = head->speaker->node;

    if (failure_is_about_labels(failure) && lsp->out.forward.fibre)
        return learn_about_labels(head, lsp, failure, objects);
    if (!failure->link)
        return false;
    if (!failure_is_of_data_link(failure))
        return block(head, lsp, link_top(failure->link), OBSTACLE_REFUSED);
    /* The node before a failed member will choose another. */
    if (failure->link->parent)
        return true;
    planner_suspect_link(node, failure->link,
                         node_now(node) + head->speaker->settings.failed_link_hold);
    return block(head, lsp, failure->link, OBSTACLE_DOWN);
}

bool crankback_labels(const struct head_end *head, struct label_list *labels)
{
    const struct crankback *crankback = &head->crankback;
    bool limited = false;

    for (size_t i = 0; i < crankback->count; i++) {
        const struct lesson *lesson = &crankback->lessons[i];
        struct label_list both = {0};
        if (!lesson->limits_labels)
            continue;
        for (size_t k = 0; k < lesson->labels.count; k++)
            if (!limited || label_list_has(labels, &lesson->labels.labels[k]))
                label_list_add(&both, &lesson->labels.labels[k]);
        label_list_clear(labels);
        *labels = both;
        limited = true;
    }
    return limited;
}

void crankback_clear(struct crankback *crankback)
{
    for (size_t i = 0; i < crankback->count; i++)
        label_list_clear(&crankback->lessons[i].labels);
    free(crankback->lessons);
    *crankback = (struct crankback){0};
}
