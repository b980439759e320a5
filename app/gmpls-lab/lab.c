#include "app/gmpls-lab/lab.h"

#include "app/control/protocol.h"
#include "app/gmpls-lab/interrupt.h"
#include "app/gmpls-lab/namespaces.h"
#include "app/gmpls-lab/overlay.h"
#include "app/store/store.h"

#include <stdlib.h>
#include <unistd.h>

static void ignore_record(void *context, const json_t *record)
{
    (void)context;
    (void)record;
}

static void ignore_error(void *context, const char *text)
{
    (void)context;
    (void)text;
}

bool lab_node_answers(const struct lab_node *node)
{
    const struct audience nobody = {NULL, ignore_record, ignore_error};
    const struct place socket = lab_node_place(node->name.text, "sock");
    json_t *request = json_pack("{s:s}", "command", "show counters");
    const bool answered = control_ask(socket.path, request, &nobody) == CONTROL_DONE;

    json_decref(request);
    return answered;
}

static bool stop_fabrics(const struct lab *lab, struct phrase *why)
{
    for (size_t i = 0; i < lab->node_count; i++)
        child_ask_to_stop(&lab->nodes[i].fabric);
    for (const struct lab_node *node = lab->nodes; node < lab->nodes + lab->node_count; node++)
        if (!child_await_end(&node->fabric)) {
            *why = phrase("the fabric of node %s, process %d, will not stop; try again",
                          node->name.text, node->fabric.id);
            return false;
        }
    return true;
}

bool lab_stop(const struct lab *lab, struct phrase *why)
{
    for (size_t i = 0; i < lab->node_count; i++)
        child_ask_to_stop(&lab->nodes[i].daemon);
    for (size_t i = 0; i < lab->node_count; i++) {
        const struct lab_node *node = &lab->nodes[i];
        if (!child_await_end(&node->daemon)) {
            *why = phrase("node %s, process %d, will not stop; try again", node->name.text,
                          node->daemon.id);
            return false;
        }
        if (node->daemon.id > 0)
            unlink(lab_node_place(node->name.text, "sock").path);
    }
    if (!stop_fabrics(lab, why) || (*lab->hub.text && !namespaces_remove(lab, why)))
        return false;
    lab_forget();
    return true;
}

/* A lab whose daemons have all died is cleared away. */
static bool make_room(struct phrase *why)
{
    struct lab earlier;
    bool running = false;

    if (!lab_load(&earlier, why))
        return false;
    for (size_t i = 0; i < earlier.node_count; i++)
        running |= child_is_running(&earlier.nodes[i].daemon);
    if (running)
        *why = phrase("a lab is already running in %s; stop it with `gmpls-lab down`, or set "
                      "GMPLS_LAB to another folder",
                      lab_place().path);
    const bool made = !running && lab_stop(&earlier, why);

    lab_clear(&earlier);
    return made;
}

static bool list_nodes(struct lab *lab, const struct topology *topology, struct phrase *why)
{
    lab->nodes = calloc(topology->node_count, sizeof *lab->nodes);
    if (!lab->nodes) {
        *why = phrase("out of memory");
        return false;
    }
    lab->node_count = topology->node_count;
    for (size_t i = 0; i < lab->node_count; i++) {
        lab->nodes[i].name = phrase("%s", topology->nodes[i]->name);
        lab->nodes[i].external = topology->nodes[i]->external;
    }
    return true;
}

static bool start_daemon(struct lab_node *node, const struct lab_request *request,
                         struct phrase *why)
{
    const char *name = node->name.text;
    const struct place overlay = overlay_place();
    const struct place socket = lab_node_place(name, "sock");
    const struct place pcap = lab_node_place(name, "pcap");
    const struct place state = lab_node_place(name, "state");
    const struct place log = lab_node_place(name, "log");
    const char *argv[2 * LAB_MOST_FILES + 12] = {"gmplsd",   "--node",      name,
                                                 "--socket", socket.path,   "--pcap",
                                                 pcap.path,  "--state-dir", state.path};
    size_t used = 0;

    while (argv[used])
        used++;
    for (size_t i = 0; i <= request->file_count; i++) {
        argv[used++] = "-c";
        argv[used++] = i < request->file_count ? request->files[i] : overlay.path;
    }
    return store_discard(state.path, why) &&
           child_start(&node->daemon,
                       &(struct launch){argv, log.path,
                                        request->namespaces ? node->namespace.text : NULL,
                                        request->outlives_us},
                       why);
}

static bool await_answer(const struct lab_node *node, struct phrase *why)
{
    const struct phrase what = phrase("node %s to answer", node->name.text);

    for (const usec deadline = patience(); child_is_running(&node->daemon);) {
        if (lab_node_answers(node))
            return true;
        if (!keep_waiting(deadline, what.text, why))
            return false;
    }
    copy_log(lab_node_place(node->name.text, "log").path, stderr);
    *why = phrase("node %s did not start; its log is above", node->name.text);
    return false;
}

static bool await_fabric(const struct lab_node *node, struct phrase *why)
{
    const struct phrase what = phrase("the fabric of node %s", node->name.text);

    for (const usec deadline = patience(); child_is_running(&node->fabric);) {
        if (access(fabric_place(node->name.text).path, F_OK) == 0)
            return true;
        if (!keep_waiting(deadline, what.text, why))
            return false;
    }
    copy_log(lab_node_place(node->name.text, "fabric.log").path, stderr);
    *why = phrase("%s did not start; its log is above", what.text);
    return false;
}

static bool start_fabric(struct lab_node *node, const struct lab_request *request,
                         struct phrase *why)
{
    const struct place socket = fabric_place(node->name.text);
    const struct place log = lab_node_place(node->name.text, "fabric.log");

    unlink(socket.path); /* of one that was killed */
    return child_start(&node->fabric,
                       &(struct launch){ARGV("gmpls-fabric", "--socket", socket.path), log.path,
                                        node->namespace.text, request->outlives_us},
                       why);
}

static bool start_fabrics(struct lab *lab, const struct lab_request *request,
                          const struct network *network, struct phrase *why)
{
    for (size_t i = 0; i < lab->node_count; i++) {
        if (lab->nodes[i].external || network->nodes[i].switching.driver != DRIVER_FABRIC)
            continue;
        if (!request->namespaces) {
            fputs("gmpls-lab: the fabric needs --netns, so these LSPs will carry no traffic\n",
                  stderr);
            return true;
        }
        if (!start_fabric(&lab->nodes[i], request, why) || !lab_save(lab, why))
            return false;
    }
    for (size_t i = 0; i < lab->node_count; i++)
        if (lab->nodes[i].fabric.id > 0 && !await_fabric(&lab->nodes[i], why))
            return false;
    return true;
}

static bool start_wave(struct lab *lab, const struct lab_request *request,
                       const struct network *network, bool heads, struct phrase *why)
{
    for (size_t i = 0; i < lab->node_count; i++)
        if (!lab->nodes[i].external && (network->nodes[i].tunnel_count > 0) == heads &&
            !(start_daemon(&lab->nodes[i], request, why) && lab_save(lab, why)))
            return false;
    for (size_t i = 0; i < lab->node_count; i++)
        if (lab->nodes[i].daemon.id > 0 && !await_answer(&lab->nodes[i], why))
            return false;
    return true;
}

bool lab_start(struct lab *lab, const struct lab_request *request, const struct network *network,
               struct phrase *why)
{
    const struct topology *topology = network->topology;
    struct phrase trouble;

    *lab = (struct lab){0};
    if (!make_room(why) || !list_nodes(lab, topology, why) ||
        (request->namespaces && !namespaces_plan(lab, topology, why)) ||
        !overlay_write(lab, network, why) || !lab_save(lab, why))
        return false;
    /* Heads start last, so that their first Paths find someone listening. */
    if ((!request->namespaces || namespaces_build(lab, topology, why)) &&
        start_fabrics(lab, request, network, why) &&
        start_wave(lab, request, network, false, why) &&
        start_wave(lab, request, network, true, why))
        return true;
    if (!lab_stop(lab, &trouble))
        *why = phrase("%s; and in cleaning up: %s", why->text, trouble.text);
    return false;
}
