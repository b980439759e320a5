#include "tests/app/probe/rig.h"

#include "app/probe/report.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>

static void fail_test(void *context, const char *text)
{
    (void)context;
    cr_assert_fail("%s", text);
}

static const char *example_without(const char *part)
{
    const char *text = file_text(SOURCE_DIR "/examples/probe/network.yaml");
    const char *link = strstr(text, "  - name:");
    const char *kept = formatted("%.*s", (int)(link - text), text);

    for (const char *next; link; link = next) {
        next = strstr(link + 1, "  - name:");
        const char *name = formatted("%.*s", (int)strcspn(link, "\n"), link);
        bool wanted = true;
        for (const char *word = part; word && *word; word += strspn(word, " ")) {
            const size_t length = strcspn(word, " ");
            wanted &= !strstr(name, formatted("%.*s", (int)length, word));
            word += length;
        }
        if (wanted)
            kept =
                formatted("%s%.*s", kept, (int)(next ? (size_t)(next - link) : strlen(link)), link);
    }
    return kept;
}

struct workshop *workshop_new(const char *without, const char *router, const char *cases)
{
    const struct case_complaints complaints = {NULL, fail_test};
    const char *files[] = {
        scratch_file("network.yaml", "%s", example_without(without)),
        scratch_file("quick.yaml", "nodes: {router: {rsvp: {linger: 0s, graceful-restart: true}}}"),
        scratch_file("router.yaml", "nodes: {router: {%s}}", router ? router : "")};
    struct workshop *workshop = calloc(1, sizeof *workshop);
    struct phrase why;

    cr_assert(workshop && library_read_built_in(&workshop->library, &complaints));
    if (cases)
        library_read(&workshop->library, "own.case",
                     (struct span){(const uint8_t *)cases, strlen(cases)}, &complaints);
    workshop->network = network_load(files, COUNT_OF(files), &(struct complaints){NULL, fail_test});
    cr_assert(target_find(workshop->network, &(struct probe_options){0}, &workshop->target, &why),
              "%s", why.text);
    return workshop;
}

void workshop_free(struct workshop *workshop)
{
    library_clear(&workshop->library);
    network_free(workshop->network);
    free(workshop);
}

static const struct script *case_named(const struct workshop *workshop, const char *name)
{
    const struct script *script = library_find(&workshop->library, SCRIPT_CASE, name);

    cr_assert_not_null(script, "there is no case %s", name);
    return script;
}

void rig_forge(struct rig *rig, const struct packet *packet)
{
    const struct probe_target *target = &rig->workshop->target;

    if (rig->queued == RIG_QUEUE_SIZE || packet->message.length > RIG_PACKET_SIZE / 2)
        cr_assert_fail("the rig's queue is too small");
    struct rig_packet *queued = &rig->queue[rig->queued++];

    queued->packet = *packet;
    queued->side =
        topology_node_at(target->topology, &packet->destination) == target->neighbors[SIDE_UP]
            ? SIDE_UP
            : SIDE_DOWN;
    queued->length = packet->message.length;
    memcpy(queued->bytes, packet->message.data, queued->length);
}

static bool intercept(void *context, const struct topology_node *from,
                      const struct topology_node *to, const struct packet *packet)
{
    (void)from;
    (void)to;
    rig_forge(context, packet);
    return false;
}

static usec rig_now(void *context)
{
    return sim_now(((struct rig *)context)->sim);
}

static bool rig_send(void *context, enum probe_side side, const struct packet *packet,
                     struct phrase *why)
{
    static const char routers[] = " 192.0.2.2 198.51.100.2 198.51.100.5 ";
    struct rig *rig = context;
    const struct phrase destination = address_text(&packet->destination);

    (void)why;
    if (!strstr(routers, phrase(" %s ", destination.text).text) ||
        address_is_set(&packet->next_hop))
        cr_assert_fail("the probe has sent to %s", destination.text);
    if (!rig->toward_router || rig->toward_router(rig, side, packet))
        sim_inject(rig->sim, rig->workshop->target.router, packet);
    return true;
}

static bool rig_wait(void *context, usec until)
{
    struct rig *rig = context;

    if (++rig->waits == rig->interrupt_at)
        return false;
    while (rig->queued == 0 && sim_step(rig->sim, until))
        continue;
    for (size_t i = 0; i < rig->queued; i++) {
        struct rig_packet *queued = &rig->queue[i];
        rig->delivered[queued->side][queued->bytes[1]]++;
        rig->delivered[queued->side][ANY_MESSAGE]++;
        const bool goes_on = !rig->toward_probe || rig->toward_probe(rig, queued);
        queued->packet.message = (struct span){queued->bytes, queued->length};
        if (goes_on)
            probe_receive(rig->probe, &queued->packet);
    }
    rig->queued = 0;
    return true;
}

static void rig_begin_step(void *context, const struct scene *scene, const struct step *step)
{
    struct rig *rig = context;

    rig->scene = scene;
    if (rig->at_step)
        rig->at_step(rig, step);
}

struct rig *rig_new(const struct workshop *workshop)
{
    const struct topology_node *router = workshop->target.router;
    const struct node_config *config = &workshop->network->nodes[router->position];
    struct rig *rig = calloc(1, sizeof *rig);

    cr_assert_not_null(rig);
    rig->workshop = workshop;
    rig->sim = sim_new(workshop->target.topology, 1,
                       &(struct sim_watcher){.context = rig, .packet = intercept});
    rig->probe = probe_new(&workshop->library, &workshop->target, &probe_default_timing,
                           &(struct probe_port){rig, rig_now, rig_send, rig_wait, rig_begin_step},
                           0x123456789abcdef);
    cr_assert(rig->sim && rig->probe &&
              sim_start(rig->sim, router, &config->node, &config->rsvp, NULL));
    return rig;
}

void rig_free(struct rig *rig)
{
    probe_free(rig->probe);
    sim_free(rig->sim);
    free(rig);
}

const struct probe_result *rig_run(struct rig *rig, const char *name)
{
    const struct probe_result *result = probe_run(rig->probe, case_named(rig->workshop, name));

    cr_assert_not_null(result);
    return result;
}

void expect_router_idle(const struct rig *rig, const char *after)
{
    const struct node *node = sim_node(rig->sim, rig->workshop->target.router);

    cr_assert_eq(node->lsp_count, 0, "%u LSPs are left after %s", node->lsp_count, after);
}
