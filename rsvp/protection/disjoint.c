#include "rsvp/protection/disjoint.h"

#include "rsvp/protection/legs.h"
#include "rsvp/protection/roles.h"
#include "te/path/pair.h"

bool leg_must_wait(const struct head_end *leg)
{
    const struct head_end *other = other_leg(leg);

    return other && !leg->active && other->purpose == PURPOSE_CONFIGURATION && !other->is_waiting &&
           !other->held && (other->active || leg_is_protecting(leg));
}

static bool exclude_leg(const struct head_end *leg, struct exclusions *exclusions)
{
    const struct node *node = leg->speaker->node;
    const struct lsp *const lsps[] = {leg->active, leg->candidate};

    for (size_t i = 0; i < COUNT_OF(lsps); i++)
        if (lsps[i] &&
            !exclude_risks_of(node->topology, node->self, &lsps[i]->computed->route, exclusions))
            return false;
    return true;
}

static bool search_apart(const struct head_end *leg, struct path_query query, struct path *path,
                         struct phrase *why)
{
    const struct head_end *other = other_leg(leg);
    struct exclusions exclusions = {0};
    bool complete = exclude_leg(other, &exclusions);

    for (size_t i = 0; i < query.exclusions->count; i++)
        complete &= exclusions_append(&exclusions, &query.exclusions->items[i]);
    query.exclusions = &exclusions;
    const bool found = complete && search_route(leg, query, NULL, path, why);

    if (complete && !found)
        *why = phrase("The tunnel is unprotected: no usable route is disjoint from that of its %s "
                      "LSP. Repair or add a link, or relax the constraints.",
                      leg_is_protecting(other) ? "protecting" : "working");
    exclusions_clear(&exclusions);
    return found;
}

bool search_for_leg(struct head_end *leg, struct path_query query, struct path *path,
                    struct phrase *why)
{
    const struct head_end *other = other_leg(leg);
    const struct path_query partner = route_query(other, 0, query.request);

    if (other->active || other->candidate)
        return search_apart(leg, query, path, why);
    *path = leg->planned;
    leg->planned = (struct path){0};
    return path->link_count > 0 || search_route(leg, query, &partner, path, why) ||
           search_route(leg, query, NULL, path, why);
}

/* The search for a pair knows better than that for one route what stands in the way. */
static void explain_no_pair(const struct head_end *leg, const struct phrase *why)
{
    struct failure *failure = leg->tunnel->entry.failure;

    if (failure && failure->type == FAILURE_PATH_COMPUTATION && !leg->refused && !leg->lost)
        failure->help = phrase("The tunnel is unprotected: %s", why->text);
}

/* The other leg may have had to take a route that blocks all others, while a link was down. */
bool make_room_for_leg(struct head_end *leg)
{
    const struct tunnel_config *config = &leg->tunnel->config;
    struct head_end *other = other_leg(leg);

    if (!other || leg->active || leg->made_room || !other->active || other->candidate ||
        other->purpose == PURPOSE_CONFIGURATION || config->pinned || !config->restore)
        return false;
    const struct lsp_request request = role_request(other);
    const struct path_query own = route_query(leg, 0, &request);
    struct path path = {0};
    struct phrase why;

    leg->made_room = true;
    if (!search_route(leg, route_query(other, other->active_rank.option, &request), &own, &path,
                      &why)) {
        explain_no_pair(leg, &why);
        return false;
    }
    if (route_same_places(&path.route, &other->active->computed->route)) {
        path_clear(&path);
        return false;
    }
    round_start(other, PURPOSE_CONFIGURATION, 0);
    other->option = other->active_rank.option;
    other->planned = path;
    leg->option = 0;
    leg->held = true;
    return true;
}
