#include "tests/app/network_text.h"

#include "tests/support/process.h"

#include <criterion/criterion.h>

const char three_nodes[] =
    "nodes:\n"
    "  a: {router-id: 192.0.2.1}\n"
    "  b: {router-id: 192.0.2.2}\n"
    "  c: {router-id: 192.0.2.3}\n"
    "links:\n"
    "  - name: a-b\n"
    "    ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]\n"
    "    switching: lsc\n"
    "    channels: {spacing: 50GHz, first: 193.1THz, count: 40}\n"
    "  - name: b-c\n"
    "    ends: [{node: b, id: 2}, {node: c, id: 1}]\n"
    "    switching: lsc\n"
    "    channels: {spacing: 100GHz, first: 193.1THz, count: 20}\n";

static struct network *latest;
static const char *heard;

static void hear(void *context, const char *text)
{
    (void)context;
    heard = formatted("%s%s\n", heard, text);
}

static void load(const char *text, const char *const *paths)
{
    const struct complaints complaints = {NULL, hear};
    size_t count = 0;

    network_free(latest);
    heard = "";
    while (paths && paths[count])
        count++;
    latest =
        text ? network_parse("net", text, &complaints) : network_load(paths, count, &complaints);
    cr_assert_eq(latest == NULL, *heard != '\0', "a refusal and complaints go together");
}

const struct network *accepted(const char *text)
{
    load(text, NULL);
    cr_assert_not_null(latest, "%s", heard);
    return latest;
}

const struct network *accepted_files(const char *const *paths)
{
    load(NULL, paths);
    cr_assert_not_null(latest, "%s", heard);
    return latest;
}

const struct tunnel_config *accepted_tunnel(const char *keys)
{
    const struct network *network =
        accepted(formatted("%stunnels: [{name: t, from: a, %s}]", three_nodes, keys));

    cr_assert_eq(network->nodes[0].tunnel_count, 1);
    return network->nodes[0].tunnels;
}

const char *complaints_of(const char *text)
{
    load(text, NULL);
    return heard;
}

const char *refused(const char *text)
{
    load(text, NULL);
    cr_assert_null(latest, "accepted:\n%s", text);
    return heard;
}

const char *refused_files(const char *const *paths)
{
    load(NULL, paths);
    cr_assert_null(latest);
    return heard;
}
