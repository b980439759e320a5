#include "app/config/network.h"
#include "tests/e2e/lab.h"
#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <glob.h>

static void expect_tunnels_up(const char *file)
{
    struct network *network = network_load(&file, 1, &complain_on_standard_error);
    size_t count = 0;

    cr_assert_not_null(network);
    for (size_t i = 0; i < network->topology->node_count; i++)
        for (size_t j = 0; j < network->nodes[i].tunnel_count; j++, count++)
            await_tunnel(network->topology->nodes[i]->name, network->nodes[i].tunnels[j].name.text,
                         "status", "up");
    cr_assert_gt(count, 0, "%s has no tunnel", file);
    network_free(network);
}

/* Traps would go to the example's fixed port, which on loopback may be somebody else's. */
static void start_on_loopback(const char *file)
{
    const char *text = file_text(file);

    lab_up(!strstr(text, ":1162")
               ? file
               : scratch_file("example.yaml", "%s",
                              replaced(text, ":1162", formatted(":%u", free_udp_port()))));
}

static void run_every_example(void (*start)(const char *file))
{
    glob_t files;

    cr_assert_eq(glob(EXAMPLE("*"), 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        start(files.gl_pathv[i]);
        expect_tunnels_up(files.gl_pathv[i]);
        process_capture(ARGV(PROGRAM("gmpls-lab"), "down"));
    }
    globfree(&files);
}

Test(examples, every_tunnel_comes_up_on_loopback)
{
    run_every_example(start_on_loopback);
}

Test(examples, every_tunnel_comes_up_in_namespaces)
{
    need_root();
    run_every_example(lab_up_in_namespaces);
}
