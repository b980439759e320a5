#include "app/gmpls-lab/demo.h"

#include "app/gmpls-lab/interrupt.h"
#include "app/gmpls-lab/lab.h"
#include "app/gmpls-lab/overlay.h"
#include "app/gmpls-lab/story.h"
#include "app/linux/file.h"
#include "app/linux/ports.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define HEAD "a"
#define TRAP_COMMUNITY "public"

static const char ring[] = {
#include "ring.inc"
    '\0'};

struct demo {
    struct place ring_file, traps_file;
    struct phrase trap_address;
    struct network *network;
    struct lab lab;
    struct child receiver;
    struct story story;
};

static bool make_folder(struct phrase *why)
{
    const char *temporary = getenv("TMPDIR");
    struct place folder;

    snprintf(folder.path, sizeof folder.path, "%s/gmpls-demo-XXXXXX",
             temporary && *temporary ? temporary : "/tmp");
    if (mkdtemp(folder.path) && setenv("GMPLS_LAB", folder.path, 1) == 0)
        return lab_claim_folder(why);
    *why = phrase("cannot make %s: %s; set TMPDIR to another folder", folder.path, strerror(errno));
    return false;
}

/* The example's own trap port may be somebody else's. */
static bool write_files(struct demo *demo, struct phrase *why)
{
    struct endpoint endpoint = {0};

    demo->ring_file = lab_node_place("ring", "yaml");
    demo->traps_file = lab_node_place("traps", "yaml");
    if (!claim_port(&endpoint, why))
        return false;
    demo->trap_address = phrase("udp:%s", endpoint_text(&endpoint).text);
    const struct phrase traps = phrase(
        "nodes: {" HEAD ": {snmp: {traps: [{to: \"%s\", community: " TRAP_COMMUNITY "}]}}}\n",
        demo->trap_address.text);

    return file_replace(demo->ring_file.path, ring, why) &&
           file_replace(demo->traps_file.path, traps.text, why);
}

static bool start_ring(struct demo *demo, struct phrase *why)
{
    const struct lab_request request = {{demo->ring_file.path, demo->traps_file.path},
                                        .file_count = 2};

    *why = phrase("the built-in network is not valid");
    demo->network = network_load(request.files, request.file_count, &complain_on_standard_error);
    if (!demo->network || !lab_start(&demo->lab, &request, demo->network, why))
        return false;
    puts("Four gmplsd daemons are running on loopback, as a ring of optical cross-connects:\n"
         "\n"
         "    a ---- b\n"
         "    |      |\n"
         "    d ---- c");
    return true;
}

static bool open_story(struct demo *demo, struct phrase *why)
{
    const struct topology_node *head = topology_node_named(demo->network->topology, HEAD);
    const struct node_config *config = &demo->network->nodes[head->position];

    demo->story = (struct story){
        .topology = demo->network->topology,
        .head = head,
        .tunnel = &config->tunnels[0],
        .manager = manager_open(demo->lab.nodes[head->position].snmp.text,
                                config->snmp.read_community, why),
        .trap_log = lab_node_place("traps", "log"),
    };
    return demo->story.manager != NULL;
}

static bool has_printed(const char *log)
{
    struct stat status;

    return stat(log, &status) == 0 && status.st_size > 0;
}

/* Its first words are that it listens, or why it cannot. */
static bool start_receiver(struct demo *demo, struct phrase *why)
{
    const struct place overlay = overlay_place();
    const struct launch launch = {
        .argv = ARGV("gmplsctl", "traps", "--listen", demo->trap_address.text, "--community",
                     TRAP_COMMUNITY, "-c", demo->ring_file.path, "-c", overlay.path),
        .log = demo->story.trap_log.path};

    if (!child_start(&demo->receiver, &launch, why))
        return false;
    for (const usec deadline = patience(); !has_printed(launch.log);)
        if (!keep_waiting(deadline, "the trap receiver to listen", why))
            return false;
    return true;
}

static bool stop_all(struct demo *demo, struct phrase *why)
{
    child_ask_to_stop(&demo->receiver);
    child_await_end(&demo->receiver);
    const bool stopped = lab_stop(&demo->lab, why);

    manager_close(demo->story.manager);
    lab_clear(&demo->lab);
    network_free(demo->network);
    return stopped;
}

/* By the path that this program was called by, so that the commands can be pasted. */
static void print_epilogue(void)
{
    const int length = (int)(program_invocation_short_name - program_invocation_name);
    const char *folder = program_invocation_name;

    printf("\nAll is stopped. Each node left its RSVP messages for Wireshark, such as\n"
           "    %s\n",
           lab_node_place("b", "pcap").path);
    printf("\nTo keep the ring running and query it yourself (snmpwalk is in the package snmp):\n"
           "    %.*sgmpls-lab up %s\n"
           "    snmpwalk -v2c -c public 127.0.0.1:1161 1.3.6.1.2.1.10.166\n"
           "    %.*sgmplsctl --node a show tunnel blue\n"
           "    %.*sgmpls-lab down\n",
           length, folder, lab_node_place("ring", "yaml").path, length, folder, length, folder);
}

bool run_demo(struct phrase *why)
{
    struct demo demo = {0};
    struct phrase trouble;

    setvbuf(stdout, NULL, _IOLBF, 0);
    if (!make_folder(why))
        return false;
    const bool told = write_files(&demo, why) && start_ring(&demo, why) && open_story(&demo, why) &&
                      tell_of_setup(&demo.story, why) && start_receiver(&demo, why) &&
                      tell_of_cut(&demo.story, why);
    const bool stopped = stop_all(&demo, told ? why : &trouble);

    if (told && stopped)
        print_epilogue();
    else
        *why = phrase("%s; the logs are in %s", why->text, lab_place().path);
    return told && stopped;
}
