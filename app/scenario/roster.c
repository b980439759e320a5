/* The tunnels that a scenario can name, and the events that add, change and delete them. */
#include "app/scenario/reading.h"
#include "app/suggest.h"

static struct scenario_tunnel *first_named(const struct reading *reading, const char *name)
{
    return (struct scenario_tunnel *)dictionary_get(&reading->names, name);
}

static struct scenario_tunnel *named_at(const struct reading *reading, const char *name,
                                        const struct topology_node *head)
{
    struct scenario_tunnel *tunnel = first_named(reading, name);

    while (tunnel && tunnel->head != head)
        tunnel = tunnel->namesake;
    return tunnel;
}

static struct scenario_tunnel *enrol(struct reading *reading, const struct topology_node *head,
                                     const struct tunnel_config *config)
{
    struct scenario *scenario = reading->scenario;
    struct scenario_tunnel *tunnel = &scenario->tunnels[scenario->tunnel_count];

    *tunnel = (struct scenario_tunnel){.position = scenario->tunnel_count++,
                                       .head = head,
                                       .name = config->name.text,
                                       .id = config->id,
                                       .latest = config,
                                       .namesake = first_named(reading, config->name.text)};
    dictionary_put(&reading->names, &reading->reader->scratch, tunnel->name, tunnel);
    if (config->id > reading->last_ids[head->position])
        reading->last_ids[head->position] = config->id;
    return tunnel;
}

bool roster_open(struct reading *reading, const struct network *network, size_t more)
{
    const struct topology *topology = network->topology;
    struct scenario *scenario = reading->scenario;
    struct reader *reader = reading->reader;
    size_t count = more + 1;

    for (size_t i = 0; i < topology->node_count; i++)
        count += network->nodes[i].tunnel_count;
    scenario->tunnels = arena_allocate(reader->kept, count, sizeof *scenario->tunnels);
    reading->last_ids = arena_allocate(&reader->scratch, topology->node_count, sizeof(uint16_t));
    if (!scenario->tunnels || !reading->last_ids)
        return out_of_memory(reader);
    for (size_t i = 0; i < topology->node_count; i++) {
        const struct node_config *node = &network->nodes[i];
        for (size_t k = 0; !topology->nodes[i]->external && k < node->tunnel_count; k++)
            enrol(reading, topology->nodes[i], &node->tunnels[k])->initial = &node->tunnels[k];
    }
    return true;
}

static void complain_of_name(const struct reading *reading, const struct value *name,
                             const struct topology_node *head)
{
    const struct scenario *scenario = reading->scenario;
    struct suggestion suggestion = {.typed = name->text};

    if (excused(reading->reader, name->text))
        return;
    for (size_t i = 0; reading->reader->mistake_count < 100 && i < scenario->tunnel_count; i++)
        if (!head || scenario->tunnels[i].head == head)
            suggestion_offer(&suggestion, scenario->tunnels[i].name);
    complain(reading->reader, &name->at,
             "%s is not a tunnel of the file or of an earlier event%s%s%s",
             quoted(reading->reader, name->text).text, head ? " that starts at " : "",
             head ? head->name : "", suggestion_text(&suggestion, "").text);
}

struct scenario_tunnel *roster_find(struct reading *reading, const struct value *name,
                                    const struct value *from)
{
    struct reader *reader = reading->reader;
    const struct topology_node *head = from ? find_node(reader, from) : NULL;

    if (!expect_text(reader, name) || (from && !head))
        return NULL;
    struct scenario_tunnel *tunnel =
        head ? named_at(reading, name->text, head) : first_named(reading, name->text);

    if (!tunnel)
        complain_of_name(reading, name, head);
    else if (!head && tunnel->namesake)
        complain(reader, &name->at, "both %s and %s have a tunnel %s; say which with \"from\"",
                 tunnel->namesake->head->name, tunnel->head->name, quoted(reader, name->text).text);
    else
        return tunnel;
    return NULL;
}

static bool check_head_runs(const struct reading *reading, const struct value *body,
                            const struct topology_node *head)
{
    if (head->external)
        return complain(reading->reader, &body->at, "%s is external, so it is not simulated",
                        head->name);
    return !reading->stopped[head->position] ||
           complain(reading->reader, &body->at, "%s is not running then; start it first",
                    head->name);
}

/* The event owns the result, also after a mistake. */
static bool read_configuration(struct reading *reading, const struct value *body,
                               struct tunnel_draft *draft, struct scenario_event *event)
{
    const bool good = read_tunnel(reading->reader, body, draft);

    event->config = arena_allocate(reading->reader->kept, 1, sizeof *event->config);
    if (!event->config) {
        tunnel_config_clear(&draft->config);
        return false;
    }
    *event->config = draft->config;
    return good && check_head_runs(reading, body, draft->head);
}

/* A tunnel keeps its ID throughout, so that a trap names one tunnel, and a restart recovers it. */
static bool give_id(const struct reading *reading, const struct value *body,
                    const struct topology_node *head, const struct scenario_event *event)
{
    const struct scenario *scenario = reading->scenario;
    const uint16_t last = reading->last_ids[head->position];
    uint16_t *id = &event->config->id;

    if (*id == 0 && !event->tunnel && last == UINT16_MAX)
        return complain(reading->reader, &body->at,
                        "this tunnel needs an \"id\", as %s has used %u", head->name, last);
    if (*id == 0) {
        *id = event->tunnel ? event->tunnel->id : (uint16_t)(last + 1);
        return true;
    }
    for (size_t i = 0; i < scenario->tunnel_count; i++) {
        const struct scenario_tunnel *other = &scenario->tunnels[i];
        if (other->head == head && (other == event->tunnel) != (other->id == *id))
            return complain(reading->reader, &value_get(body, "id")->at,
                            "tunnel %s has id %u throughout the scenario; leave this id out",
                            quoted(reading->reader, other->name).text, other->id);
    }
    return true;
}

bool read_addition(struct reading *reading, const struct value *body, struct scenario_event *event)
{
    struct tunnel_draft draft = {0};
    const bool good = read_configuration(reading, body, &draft, event);

    if (!event->config || !draft.head || !*draft.config.name.text) {
        excuse_name(reading->reader, body);
        return false;
    }
    event->tunnel = named_at(reading, draft.config.name.text, draft.head);
    if (event->tunnel && event->tunnel->latest)
        return complain(reading->reader, &body->at, "%s has a tunnel %s then; use \"change\"",
                        draft.head->name, quoted(reading->reader, event->tunnel->name).text);
    const bool numbered = good && reading->numbered && give_id(reading, body, draft.head, event);

    /* Also after a mistake, which the events that name it need not repeat. */
    if (!event->tunnel)
        event->tunnel = enrol(reading, draft.head, event->config);
    event->tunnel->latest = event->config;
    return numbered;
}

static bool find_existing(struct reading *reading, const struct value *body,
                          struct scenario_event *event)
{
    const struct value *name = body->kind == VALUE_MAPPING ? value_get(body, "name") : body;

    if (!name)
        return complain(reading->reader, &body->at, "a tunnel needs \"name\"");
    event->tunnel = roster_find(reading, name, value_get(body, "from"));
    return event->tunnel && (event->tunnel->latest ||
                             complain(reading->reader, &name->at, "%s has been deleted by then",
                                      quoted(reading->reader, name->text).text));
}

bool read_change(struct reading *reading, const struct value *body, struct scenario_event *event)
{
    static const char *const fixed_keys[] = {"id", "to", "switching"};
    struct tunnel_draft draft = {0};

    if (!find_existing(reading, body, event))
        return false;
    for (size_t i = 0; i < COUNT_OF(fixed_keys); i++)
        if (value_get(body, fixed_keys[i]))
            return complain(reading->reader, &value_get(body, fixed_keys[i])->at,
                            "a tunnel keeps its \"%s\"; delete it and add another", fixed_keys[i]);
    if (!tunnel_config_copy(&draft.config, event->tunnel->latest))
        return out_of_memory(reading->reader);
    draft.head = event->tunnel->head;
    if (!read_configuration(reading, body, &draft, event))
        return false;
    event->tunnel->latest = event->config;
    return true;
}

bool read_deletion(struct reading *reading, const struct value *body, struct scenario_event *event)
{
    static const struct key keys[] = {{.name = "name", .required = true}, {.name = "from"}, {0}};

    if ((body->kind == VALUE_MAPPING &&
         !read_mapping(reading->reader, "a deletion", keys, body, event)) ||
        !find_existing(reading, body, event))
        return false;
    event->tunnel->latest = NULL;
    return check_head_runs(reading, body, event->tunnel->head);
}
