/*
 * What a refused label, or an empty label set, says about the next attempt (RFC 3473 section 4.1).
 */
#include "rsvp/admission/label_set.h"
#include "rsvp/head/head_end.h"
#include "te/path/crossing.h"

/* How often a link may refuse labels without naming better ones, before we go round it. */
enum { LABEL_REFUSALS = 3 };

struct refusal {
    const struct lsp *lsp;
    const struct claim *tried;
    struct label_set acceptable; /* if empty, all that we know is that `tried` will not do */
    const struct topology_link *into_reporter; /* whose labels the set is of */
    bool past_converter;
    struct lesson lesson;
};

static void add_suspect(struct lesson *lesson, const struct topology_link *link, size_t most)
{
    if (link != lesson->suspects[0].link && lesson->suspect_count < most)
        lesson->suspects[lesson->suspect_count++].link = link;
}

/*
 * An acceptable label set is what the reporter's two links have in common. Without one, any link
 * since the last converter may have narrowed the choice.
 */
static void find_suspects(struct refusal *refusal, const struct failure *failure)
{
    const struct node *node = refusal->lsp->entry.node;
    const struct topology_node *reporter = topology_node_at(node->topology, &failure->reporter);
    const struct topology_link *stretch[ROUTE_MAX_HOPS];
    struct crossing crossing = {.at = node->self};
    size_t count = 0;
    bool named = false;
    bool converted = false;

    while (count < ROUTE_MAX_HOPS &&
           next_crossing(node->topology, &refusal->lsp->computed->route, &crossing)) {
        const struct topology_node *before = crossing.from->node;
        if (named && (before != reporter || before->converts_wavelength))
            break;
        if (before != node->self && before->converts_wavelength) {
            converted = true;
            count = 0;
        }
        stretch[count++] = crossing.from->link;
        named |= crossing.from->link == refusal->lesson.suspects[0].link;
        if (crossing.at == reporter)
            refusal->into_reporter = crossing.from->link;
    }
    refusal->past_converter = converted;
    while (named && count > 0)
        add_suspect(&refusal->lesson, stretch[--count],
                    refusal->acceptable.objects.length > 0 ? 2 : LESSON_MAX_SUSPECTS);
}

static bool is_worth_trying(const struct refusal *refusal, const struct label_space *space,
                            const struct label *label)
{
    const struct label_space *theirs = link_label_space(refusal->into_reporter);
    const struct claim *tried = refusal->tried;
    struct label same;

    if (refusal->acceptable.objects.length == 0)
        return !label_translate(&tried->fibre->link->config->labels, LABEL_OF(tried), space,
                                &same) ||
               !label_equal(&same, label);
    if (label_translate(space, label, theirs, &same))
        return label_set_allows(&refusal->acceptable, theirs->kind, &same);
    return label_set_allows(&refusal->acceptable, space->kind, label);
}

/* Lists them in the terms of the link's own members. An empty `among` is no limit. */
static void list_labels(const struct refusal *refusal, const struct topology_link *link,
                        const struct label_list *among, struct label_list *labels)
{
    struct label label;

    for (size_t i = 0; i < link->member_count; i++)
        list_labels(refusal, link->members[i], among, labels);
    for (size_t cursor = 0;
         link->member_count == 0 &&
         label_space_next(&link->labels, &refusal->lsp->request->traffic, &cursor, &label);)
        if (is_worth_trying(refusal, &link->labels, &label) &&
            (among->count == 0 || label_list_has(among, &label)))
            label_list_add(labels, &label);
}

static bool go_round(struct head_end *head, struct refusal *refusal)
{
    refusal->lesson.obstacle = OBSTACLE_LABELS;
    return crankback_block(head, &refusal->lesson);
}

/* Where no search covers the route, all that we can choose is the label of the first link. */
static bool limit_first_link(struct head_end *head, struct refusal *refusal)
{
    struct crankback *crankback = &head->crankback;
    struct label_list left = {0};

    list_labels(refusal, link_top(refusal->tried->fibre->link->config), &crankback->first_labels,
                &left);
    label_list_clear(&crankback->first_labels);
    crankback->first_labels = left;
    return left.count > 0 || go_round(head, refusal);
}

static bool limit_suspects(struct head_end *head, struct refusal *refusal)
{
    struct lesson *lesson = crankback_add(&head->crankback, &refusal->lesson);

    if (!lesson)
        return false;
    lesson->limits_labels = true;
    for (size_t i = 0; i < lesson->suspect_count; i++)
        list_labels(refusal, lesson->suspects[i].link, &(struct label_list){0},
                    &lesson->suspects[i].labels);
    /* If the set leads nowhere, another member of the bundle may bring what it left out. */
    if (refusal->into_reporter->member_count > 0 && refusal->acceptable.objects.length > 0) {
        struct suspect *last = &lesson->suspects[lesson->suspect_count++];
        last->link = lesson->suspects[0].link;
        refusal->acceptable.objects = (struct span){0};
        list_labels(refusal, last->link, &(struct label_list){0}, &last->labels);
    }
    return true;
}

/* The set speaks for one member of a bundle, and another wavelength may come by another member. */
static void doubt_empty_set(struct refusal *refusal)
{
    struct label_list labels = {0};

    if (refusal->into_reporter->member_count == 0)
        return;
    list_labels(refusal, refusal->into_reporter, &(struct label_list){0}, &labels);
    if (labels.count == 0)
        refusal->acceptable.objects = (struct span){0};
    label_list_clear(&labels);
}

static bool try_another_upstream_label(struct crankback *crankback, const struct refusal *refusal)
{
    size_t refusals = 0;

    for (size_t i = 0; i < crankback->count; i++)
        refusals += crankback->lessons[i].suspects[0].link == refusal->lesson.suspects[0].link;
    if (!refusal->lsp->request->bidirectional || refusals >= LABEL_REFUSALS)
        return false;
    crankback->refused = *LABEL_OF(refusal->tried);
    return crankback_add(crankback, &refusal->lesson) != NULL;
}

bool learn_about_labels(struct head_end *head, const struct lsp *lsp, const struct failure *failure,
                        struct span objects)
{
    const struct topology_link *first = link_top(lsp->out->forward.fibre->link->config);
    const struct topology_link *link = failure->link ? link_top(failure->link) : first;
    const struct label_set set = label_set_in(objects, CLASS_ACCEPTABLE_LABEL_SET);
    const bool has_set = set.objects.length > 0 && label_set_is_well_formed(&set);
    const bool one_label = failure->value != ROUTING_LABEL_SET;
    struct refusal refusal = {.lsp = lsp,
                              .tried = lsp->request->bidirectional ? &lsp->out->reverse
                                                                   : &lsp->out->forward,
                              .acceptable = has_set ? set : (struct label_set){0},
                              .into_reporter = link,
                              .lesson = lesson_about(link, OBSTACLE_NONE)};

    if (lsp->request->switching == SWITCHING_LSC) {
        find_suspects(&refusal, failure);
        doubt_empty_set(&refusal);
        if (!refusal.past_converter && (has_set || one_label))
            return (head->candidate_reach == REACH_COMPUTED ? limit_suspects
                                                            : limit_first_link)(head, &refusal);
    } else if (has_set && link == first && !switching_is_packet(lsp->request->switching)) {
        return limit_first_link(head, &refusal);
    } else if (one_label && link == first &&
               try_another_upstream_label(&head->crankback, &refusal)) {
        return true;
    }
    return failure->link && go_round(head, &refusal);
}
