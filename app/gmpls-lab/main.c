#include "app/gmpls-lab/demo.h"
#include "app/gmpls-lab/interrupt.h"
#include "app/gmpls-lab/lab.h"
#include "app/gmpls-lab/namespaces.h"
#include "app/gmpls-lab/status.h"
#include "app/probe/command.h"
#include "app/replay/command.h"
#include "app/scenario/command.h"
#include "app/suggest.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { EXIT_USAGE = 2 };

static const char help[] =
    "usage: gmpls-lab [--json] COMMAND\n"
    "\n"
    "Runs a network file on this machine, with a real gmplsd for each node.\n"
    "\n"
    "  up [--netns] FILE ...  start every node that is not external, and return when all answer;\n"
    "                         later files add to earlier ones\n"
    "  status                 show the nodes and how to reach them\n"
    "  exec NODE COMMAND ...  run a command, such as ping, in the node's network namespace\n"
    "  down                   stop the lab, keeping its logs and captures\n"
    "  demo                   signal a lambda round a ring, cut a fibre, and show the trap\n"
    "  sim FILE ...           run timed events and expectations in virtual time; see sim --help\n"
    "  probe FILE ...         test somebody else's router against the RFCs; see probe --help\n"
    "  replay CAPTURE ...     stand in for a router of a capture; see replay --help\n"
    "\n"
    "  --netns   a network namespace per node, veth links and raw IP, which needs root;\n"
    "            without it the nodes use UDP on loopback, and need no privileges\n"
    "  --json    print a line of JSON for each node\n"
    "  --help, --version\n"
    "\n"
    "The lab's files are in $GMPLS_LAB, or a folder of yours in $XDG_RUNTIME_DIR or /tmp.\n"
    "Exit status: 0 done, 1 failed, 2 wrong usage or a bad file.\n";

struct invocation {
    bool json, namespaces;
    const char *const *files;
    size_t file_count;
};

/* getopt_long has already said what is wrong if `complaint` is NULL. */
static int refuse(const char *complaint)
{
    if (complaint)
        fprintf(stderr, "gmpls-lab: %s\n", complaint);
    fputs("Try `gmpls-lab --help`.\n", stderr);
    return EXIT_USAGE;
}

static int fail(const struct phrase *why)
{
    fprintf(stderr, "gmpls-lab: %s\n", why->text);
    return EXIT_FAILURE;
}

/* The daemons read the files for themselves, from another folder. */
static bool locate(const char *file, struct place *place, struct phrase *why)
{
    struct stat status;

    if (realpath(file, place->path) && stat(place->path, &status) == 0 && S_ISREG(status.st_mode))
        return true;
    *why = phrase("every node reads %s, so it must be a regular file", file);
    return false;
}

static int start(const struct invocation *invocation, const struct network *network)
{
    struct place places[LAB_MOST_FILES];
    struct lab_request request = {.file_count = invocation->file_count,
                                  .namespaces = invocation->namespaces,
                                  .outlives_us = true};
    struct lab lab;
    struct phrase why;

    for (size_t i = 0; i < request.file_count; i++) {
        if (!locate(invocation->files[i], &places[i], &why))
            return refuse(why.text);
        request.files[i] = places[i].path;
    }
    if (!lab_claim_folder(&why))
        return fail(&why);
    defer_interrupts();
    const int status = !lab_start(&lab, &request, network, &why) ? fail(&why)
                       : print_status(&lab, invocation->json)    ? EXIT_SUCCESS
                                                                 : EXIT_FAILURE;

    lab_clear(&lab);
    return status;
}

static int command_up(const struct invocation *invocation)
{
    if (invocation->file_count == 0 || invocation->file_count > LAB_MOST_FILES)
        return refuse(phrase("up takes 1 to %d network files", LAB_MOST_FILES).text);
    struct network *network =
        network_load(invocation->files, invocation->file_count, &complain_on_standard_error);

    if (!network)
        return EXIT_USAGE;
    const int status = start(invocation, network);

    network_free(network);
    return status;
}

static int command_status(const struct invocation *invocation)
{
    struct lab lab;
    struct phrase why;

    if (!lab_claim_folder(&why) || !lab_load(&lab, &why))
        return fail(&why);
    if (lab.node_count == 0)
        fprintf(stderr, "gmpls-lab: no lab is running in %s; start one with `gmpls-lab up FILE`\n",
                lab_place().path);
    const bool well = lab.node_count > 0 && print_status(&lab, invocation->json);

    lab_clear(&lab);
    return well ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int command_down(const struct invocation *invocation)
{
    struct lab lab;
    struct phrase why;
    size_t running = 0;

    if (!lab_claim_folder(&why) || !lab_load(&lab, &why))
        return fail(&why);
    defer_interrupts();
    for (size_t i = 0; i < lab.node_count; i++)
        running += child_is_running(&lab.nodes[i].daemon);
    const bool stopped = lab_stop(&lab, &why);

    if (stopped && invocation->json)
        printf("{\"stopped\": %zu}\n", running);
    else if (stopped && lab.node_count == 0)
        printf("No lab is running in %s.\n", lab_place().path);
    else if (stopped)
        printf("Stopped %zu daemon%s. The logs and pcaps stay in %s.\n", running,
               running == 1 ? "" : "s", lab_place().path);
    lab_clear(&lab);
    return stopped ? EXIT_SUCCESS : fail(&why);
}

static bool enter_node(const struct lab *lab, const char *name, struct phrase *why)
{
    struct suggestion suggestion = {.typed = name};

    for (const struct lab_node *node = lab->nodes; node < lab->nodes + lab->node_count; node++) {
        suggestion_offer(&suggestion, node->name.text);
        if (strcmp(node->name.text, name) != 0)
            continue;
        if (!*node->namespace.text || namespace_enter(node->namespace.text))
            return true;
        *why =
            phrase("cannot enter %s, which needs root: %s", node->namespace.text, strerror(errno));
        return false;
    }
    *why = phrase("no lab with a node \"%s\" is running%s", name,
                  suggestion_text(&suggestion, "; see `gmpls-lab status`").text);
    return false;
}

static int command_exec(const struct invocation *invocation)
{
    struct lab lab;
    struct phrase why;

    if (invocation->file_count < 2)
        return refuse("exec takes a node and a command");
    if (!lab_claim_folder(&why) || !lab_load(&lab, &why))
        return fail(&why);
    const bool entered = enter_node(&lab, invocation->files[0], &why);

    lab_clear(&lab);
    if (entered) {
        execvp(invocation->files[1], (char *const *)invocation->files + 1);
        why = phrase("cannot run %s: %s", invocation->files[1], strerror(errno));
    }
    return fail(&why);
}

static int command_demo(const struct invocation *invocation)
{
    struct phrase why;

    if (invocation->json)
        return refuse("the demo is for people, and has no --json");
    defer_interrupts();
    return run_demo(&why) ? EXIT_SUCCESS : fail(&why);
}

static const struct command {
    const char *name;
    int (*run)(const struct invocation *invocation);
    bool takes_arguments;
} commands[] = {
    {"up", command_up, true},      {"status", command_status, false}, {"exec", command_exec, true},
    {"down", command_down, false}, {"demo", command_demo, false},
};

/* These read their own options. */
static const struct tool {
    const char *name;
    int (*run)(int argc, char **argv, bool json);
} tools[] = {{"sim", sim_command}, {"probe", probe_command}, {"replay", replay_command}};

static int dispatch(const char *name, const struct invocation *invocation)
{
    struct suggestion suggestion = {.typed = name};

    if (strcmp(name, "help") == 0)
        return fputs(help, stdout) < 0;
    for (const struct command *command = commands; command < commands + COUNT_OF(commands);
         command++) {
        suggestion_offer(&suggestion, command->name);
        if (strcmp(command->name, name) != 0)
            continue;
        if (!command->takes_arguments && (invocation->file_count > 0 || invocation->namespaces))
            return refuse(phrase("%s takes neither a file nor --netns", name).text);
        return command->run(invocation);
    }
    for (const struct tool *tool = tools; tool < tools + COUNT_OF(tools); tool++) {
        suggestion_offer(&suggestion, tool->name);
        if (strcmp(tool->name, name) == 0)
            return refuse(phrase("put the options of %s after it", name).text);
    }
    return refuse(
        phrase("there is no command \"%s\"%s", name, suggestion_text(&suggestion, "").text).text);
}

int main(int argc, char **argv)
{
    static const struct option options[] = {
        {"json", no_argument, NULL, 'j'},
        {"netns", no_argument, NULL, 'n'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},
        {0},
    };
    struct invocation invocation = {0};

    const int first = argc > 2 && strcmp(argv[1], "--json") == 0 ? 2 : 1;

    for (const struct tool *tool = tools; argc > 1 && tool < tools + COUNT_OF(tools); tool++)
        if (strcmp(argv[first], tool->name) == 0)
            return tool->run(argc - first, argv + first, first == 2);

    /* The options after exec are those of the command that it runs. */
    const char *letters = argc > 1 && strcmp(argv[first], "exec") == 0 ? "+h" : "h";

    for (int option; (option = getopt_long(argc, argv, letters, options, NULL)) != -1;) {
        if (option == '?')
            return refuse(NULL);
        if (option == 'h' || option == 'V') {
            fputs(option == 'h' ? help : "gmpls-lab " GMPLS_VERSION "\n", stdout);
            return EXIT_SUCCESS;
        }
        invocation.json |= option == 'j';
        invocation.namespaces |= option == 'n';
    }
    if (optind == argc)
        return refuse("give a command: up, status, exec, down, demo, sim, probe or replay");
    invocation.files = (const char *const *)argv + optind + 1;
    invocation.file_count = (size_t)(argc - optind - 1);
    return dispatch(argv[optind], &invocation);
}
