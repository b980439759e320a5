#include "app/config/network.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>

Test(network_files, a_later_file_adds_to_a_component_by_its_name)
{
    const char *const paths[] = {
        scratch_file(
            "first.yaml",
            "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n"
            "links:\n"
            "  - name: a-b\n"
            "    ends: [{node: a, id: 1}, {node: b, id: 1}]\n"
            "    components:\n"
            "      - {name: one, ends: [{node: a, id: 2}, {node: b, id: 2}]}\n"
            "      - {name: two, ends: [{node: a, id: 3}, {node: b, id: 3}], mtu: 4000}\n"),
        scratch_file("second.yaml",
                     "links: [{name: a-b, components: [{name: two, secondary: true}]}]\n"),
    };
    struct network *network = network_load(paths, COUNT_OF(paths), &complain_on_standard_error);

    cr_assert_not_null(network);
    cr_assert_eq(topology_link_named(network->topology, "a-b")->member_count, 2);
    cr_assert(topology_link_named(network->topology, "two")->secondary);
    cr_assert_eq(topology_link_named(network->topology, "two")->mtu, 4000);
    network_free(network);
}
