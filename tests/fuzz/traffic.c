#include "tests/fuzz/traffic.h"

#include "rsvp/wire/message.h"
#include "tests/fuzz/scene.h"
#include "tests/wire/samples.h"

struct audience {
    void (*hear)(const struct packet *packet);
};

static bool overhear(void *context, const struct topology_node *from,
                     const struct topology_node *to, const struct packet *packet)
{
    (void)from;
    (void)to;
    ((const struct audience *)context)->hear(packet);
    return true;
}

void record_tunnel(size_t number, void (*hear)(const struct packet *packet))
{
    struct scene scene = {.watcher = {.context = &(struct audience){hear}, .packet = overhear}};

    scene_begin(&scene);
    for (size_t i = 0; i < SCENE_NODES; i++)
        scene_start(&scene, i, NULL);
    struct tunnel *tunnel = scene_add_tunnel(&scene, number);

    sim_run_for(scene.sim, 45 * SECOND);
    REQUIRE(tunnel, "tunnel %zu was refused", number);
    REQUIRE(tunnel->entry.status == OPER_UP, "%s did not come up: %s", entry_name(&tunnel->entry),
            tunnel->entry.failure ? tunnel->entry.failure->help.text : "no answer");
    sim_set_cut(scene.sim, topology_link_named(scene_network()->topology, "b-c-1"), true);
    sim_run_for(scene.sim, SECOND);
    tunnel_delete(tunnel);
    sim_run_for(scene.sim, SECOND);
    scene_end(&scene);
}

void record_samples(void (*hear)(const struct packet *packet))
{
    for (size_t i = 0; i < sample_count; i++) {
        uint8_t buffer[512];
        struct writer writer = WRITER_ON(buffer);
        uint8_t byte;
        size_t length;

        write_header(&writer, MESSAGE_PATH, 0, 1);
        for (const char *at = samples[i].digits; *(at += strspn(at, " ")); at += 2)
            if (hexadecimal_parse((const char[]){at[0], at[1], '\0'}, &byte, 1, &length))
                write_u8(&writer, byte);
        finish_message(&writer);
        hear(&(struct packet){.source = address_from_ipv4(0xc0000201),
                              .destination = address_from_ipv4(0xc0000202),
                              .ttl = 1,
                              .message = written(&writer)});
    }
}
