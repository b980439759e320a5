#include "tests/fuzz/scene.h"

#include "rsvp/wire/message.h"

/* Far more than any input has cause for. */
enum { MOST_PACKETS = 100000 };

const struct network *scene_network(void)
{
    static const char *const path = SCENE_FILE;
    static const struct network *network;

    if (!network)
        network = network_load(&path, 1, &complain_on_standard_error);
    REQUIRE(network && network->topology->node_count == SCENE_NODES, "cannot use %s", path);
    return network;
}

static const struct topology_node *node_numbered(size_t number)
{
    return scene_network()->topology->nodes[number % SCENE_NODES];
}

size_t scene_tunnel_count(void)
{
    size_t count = 0;

    for (size_t i = 0; i < SCENE_NODES; i++)
        count += scene_network()->nodes[i].tunnel_count;
    return count;
}

static const struct tunnel_config *tunnel_numbered(size_t number, size_t *head)
{
    const struct node_config *nodes = scene_network()->nodes;

    number %= scene_tunnel_count();
    for (*head = 0; number >= nodes[*head].tunnel_count; ++*head)
        number -= nodes[*head].tunnel_count;
    return &nodes[*head].tunnels[number];
}

static struct message sound_message(const struct topology_node *from, struct span bytes)
{
    struct message message;
    struct phrase why = {"its checksum is wrong"};

    REQUIRE(rsvp_parse(bytes, &message, &why) && !message.bad_checksum, "%s sent a bad message: %s",
            from->name, why.text);
    return message;
}

static bool check_packet(void *context, const struct topology_node *from,
                         const struct topology_node *to, const struct packet *packet)
{
    struct scene *scene = context;
    const struct message outer = sound_message(from, packet->message);
    struct reader rest = {.rest = outer.type == MESSAGE_BUNDLE ? outer.body : outer.whole};
    struct packet single = *packet;

    REQUIRE(++scene->packets < MOST_PACKETS, "the nodes never stop talking");
    while (rest.rest.length > 0) {
        const struct message inner =
            outer.type == MESSAGE_BUNDLE ? sound_message(from, rest.rest) : outer;
        single.message = read_span(&rest, inner.whole.length);
        if (scene->watcher.packet)
            scene->watcher.packet(scene->watcher.context, from, to, &single);
    }
    return true;
}

static void check_log(void *context, const struct topology_node *node, enum log_level level,
                      const char *text)
{
    const struct scene *scene = context;

    require_printable(text);
    if (scene->watcher.log)
        scene->watcher.log(scene->watcher.context, node, level, text);
}

void scene_begin(struct scene *scene)
{
    scene->packets = 0;
    scene->sim =
        sim_new(scene_network()->topology, 0,
                &(struct sim_watcher){.context = scene, .packet = check_packet, .log = check_log});
    REQUIRE(scene->sim, "out of memory");
}

void scene_end(struct scene *scene)
{
    sim_free(scene->sim);
    scene->sim = NULL;
}

struct node *scene_node(const struct scene *scene, size_t number)
{
    return sim_node(scene->sim, node_numbered(number));
}

struct node *scene_start(struct scene *scene, size_t number, const struct switch_driver *driver)
{
    const struct topology_node *who = node_numbered(number);
    const struct node_config *config = &scene_network()->nodes[who->position];
    struct rsvp_settings rsvp = config->rsvp;

    rsvp.any_neighbor.max_rate = scene->max_rate;
    sim_reseed(scene->sim, (uint64_t)sim_now(scene->sim) * SCENE_NODES + who->position);
    struct node *node = sim_start(scene->sim, who, &config->node, &rsvp, driver);

    REQUIRE(node, "out of memory");
    return node;
}

struct tunnel *scene_add_tunnel(struct scene *scene, size_t number)
{
    size_t head;
    const struct tunnel_config *config = tunnel_numbered(number, &head);
    struct node *node = scene_node(scene, head);
    struct phrase why;

    return node ? tunnel_add(node, config, &why) : NULL;
}

struct tunnel *scene_tunnel(const struct scene *scene, size_t number)
{
    size_t head;
    const struct tunnel_config *config = tunnel_numbered(number, &head);
    const struct node *node = scene_node(scene, head);

    return node ? tunnel_named(node, config->name.text) : NULL;
}
