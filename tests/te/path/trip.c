#include "tests/te/path/trip.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

/* Criterion gives each test a process of its own. */
static struct trip current;

void end_trip(void)
{
    for (size_t i = 0; i < TRIP_MOST_KNOWN; i++)
        label_list_clear(&current.labels[i]);
    path_clear(&current.path);
    route_clear(&current.hops);
    exclusions_clear(&current.exclusions);
    topology_free(current.topology);
    current = (struct trip){0};
}

struct trip *packet_trip(const char *links)
{
    struct trip *trip = &current;

    end_trip();
    trip->topology = sketch(links);
    trip->request = sketch_packet_request(GIGA);
    trip->query = (struct path_query){
        .topology = trip->topology,
        .from = sketch_node(trip->topology, "a"),
        .to = hop_of_address(&sketch_node(trip->topology, "z")->router_id),
        .request = &trip->request,
        .hops = &trip->hops,
        .exclusions = &trip->exclusions,
        .knowledge = trip->knowledge,
    };
    return trip;
}

struct trip *lambda_trip(const char *links)
{
    struct trip *trip = packet_trip(links);

    trip->request = sketch_lambda_request();
    for (size_t i = 0; i < trip->topology->link_count; i++)
        sketch_channels(trip->topology->links[i], 50, 0, 4);
    return trip;
}

static void fail_on_fault(void *context, const struct topology_fault *fault)
{
    (void)context;
    cr_assert_fail("%s", fault->why.text);
}

static void finish(struct trip *trip)
{
    if (!trip->finished)
        trip->finished = topology_finish(trip->topology, fail_on_fault, NULL);
}

struct topology_link *trip_link(struct trip *trip, const char *name)
{
    cr_assert_not_null(topology_link_named(trip->topology, name), "no link %s", name);
    return sketch_link(trip->topology, name);
}

static struct hop strict_hop(struct trip *trip, const char *text)
{
    struct phrase copy = phrase("%s", text);
    char *rest = copy.text;
    const char *name = strsep(&rest, "@/");
    const struct topology_node *node = topology_node_named(trip->topology, name);
    struct hop hop = {0};

    if (node && !rest)
        return hop_of_address(&node->router_id);
    if (node) {
        const struct link_end *ends = trip_link(trip, rest)->ends;
        return end_hop(&ends[ends[0].node != node]);
    }
    if (strncmp(name, "AS", 2) == 0)
        return (struct hop){.kind = HOP_AS_NUMBER, .number = strtoul(name + 2, NULL, 10)};
    cr_assert(address_parse(name, &hop.address), "no hop %s", text);
    hop.prefix_length = rest ? strtoul(rest, NULL, 10) : 8 * address_size(&hop.address);
    return hop;
}

struct hop trip_hop(struct trip *trip, const char *text)
{
    const bool loose = text[0] == '~';

    finish(trip);

    struct hop hop = strict_hop(trip, text + loose);
    hop.loose = loose;
    return hop;
}

void pass(struct trip *trip, const char *hops)
{
    struct phrase copy = phrase("%s", hops);

    route_clear(&trip->hops);
    for (char *rest = copy.text; rest;) {
        const struct hop hop = trip_hop(trip, strsep(&rest, " "));
        cr_assert(route_append(&trip->hops, &hop));
    }
}

void demand(struct trip *trip, size_t hop, struct label label)
{
    trip->hops.hops[hop].explicit_labels = true;
    trip->hops.hops[hop].forward = label;
}

void exclude(struct trip *trip, struct exclusion exclusion)
{
    cr_assert(exclusions_append(&trip->exclusions, &exclusion));
}

void obstruct(struct trip *trip, const char *link, enum link_obstacle obstacle)
{
    cr_assert_lt(trip->query.knowledge_count, TRIP_MOST_KNOWN);
    trip->knowledge[trip->query.knowledge_count++] =
        (struct link_knowledge){.from = &trip_link(trip, link)->ends[0], .obstacle = obstacle};
}

void leave_free(struct trip *trip, const char *link, unsigned channels)
{
    const size_t at = trip->query.knowledge_count;

    obstruct(trip, link, OBSTACLE_NONE);
    trip->knowledge[at].labels = &trip->labels[at];
    for (int n = 0; channels >> n; n++) {
        const struct label label = sketch_wavelength(50, n);
        if (channels >> n & 1)
            cr_assert(label_list_add(&trip->labels[at], &label));
    }
}

static struct phrase link_names(const struct trip *trip, const struct path *path)
{
    struct phrase text = {""};

    for (size_t i = 0; i < path->link_count; i++)
        phrase_add(&text, " ", topology_end_at(trip->topology, &path->route.hops[i])->link->name);
    return text;
}

struct phrase travel(struct trip *trip)
{
    struct phrase text = {""};

    finish(trip);
    path_clear(&trip->path);
    if (!path_search(&trip->query, &trip->path, &text)) {
        cr_expect_lt(strlen(text.text), 200, "too long: %s", text.text);
        return text;
    }
    return link_names(trip, &trip->path);
}

struct phrase travel_in_pair(struct trip *trip)
{
    struct path paths[PAIR_SIZE];
    struct phrase text;

    finish(trip);
    struct path_query queries[] = {trip->query, trip->query};
    queries[PAIR_PROTECTING].hops = NULL;
    if (pair_search(queries, trip->hops.count == 0, paths, &text))
        text = phrase("%s and %s", link_names(trip, &paths[PAIR_WORKING]).text,
                      link_names(trip, &paths[PAIR_PROTECTING]).text);
    path_clear(&paths[PAIR_WORKING]);
    path_clear(&paths[PAIR_PROTECTING]);
    return text;
}
