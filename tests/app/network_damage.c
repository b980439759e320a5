/*
 * A file with words dropped or misplaced is accepted, or refused with a place for each complaint.
 */
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static const char whole[] =
    "defaults: {rsvp: {hello: 1s, keys: [{id: 1, secret: x}], packet-labels: {first: 16}}}\n"
    "nodes: {a: &a {router-id: 192.0.2.1, rsvp: {neighbors: {b: {hello: 0s}}, path-notify: b}},\n"
    "  b: {<<: *a, router-id: 192.0.2.2, addresses: [192.0.2.9], snmp: {traps: [{to: 127.0.0.1, "
    "community: "
    "y}]}}}\n"
    "links: [{name: l, ends: [{node: a, id: 1}, {node: b, id: 1}], members: [m]},\n"
    "  {name: m, ends: [{node: a, id: 2, interface: eth0}, {node: b, id: 2}], srlgs: [7],\n"
    "   channels: {spacing: 50GHz, first: 193.1THz, count: 4},\n"
    "   components: [{name: n, ends: [{node: a, id: 3}, {node: b, id: 3}]}]},\n"
    "  {name: o, ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}],\n"
    "   descriptors: [{switching: lsc}], labels: [0x1]}]\n"
    "tunnels: [{name: t, id: 1, from: a, to: b, bidirectional: true, exclude: [o, {srlg: 8}],\n"
    "  paths: [[{hop: b, link: l, label: 193.1THz}], [{hop: b, label: 0x1}, {as: 1}]]}]\n";

static struct phrase word_at(size_t at, size_t *start)
{
    static const char marks[] = " \n,:[]{}";

    at += strspn(whole + at, marks);
    while (at > 0 && !strchr(marks, whole[at - 1]))
        at--;
    *start = at;
    return phrase("%.*s", (int)strcspn(whole + at, marks), whole + at);
}

Test(network_damage, every_complaint_has_a_place)
{
    static const char *const oddities[] = {"", "[]", "{}", "[[1]]", "*a", "0", "''", "'::1'"};
    unsigned short seed[3] = {3473, 3209, 4802};
    size_t refusals = 0;

    accepted(whole);
    for (size_t round = 0; round < 1500; round++) {
        size_t start;
        size_t elsewhere;
        const struct phrase victim = word_at(nrand48(seed) % (sizeof whole - 1), &start);
        const struct phrase other = word_at(nrand48(seed) % (sizeof whole - 1), &elsewhere);
        const char *heard = complaints_of(
            formatted("%.*s%s%s", (int)start, whole,
                      round % 2 ? other.text : oddities[round / 2 % COUNT_OF(oddities)],
                      whole + start + strlen(victim.text)));
        refusals += *heard != '\0';
        for (; *heard; heard = strchr(heard, '\n') + 1)
            cr_assert(strncmp(heard, "net:", 4) == 0 && strtoul(heard + 4, NULL, 10) > 0, "%s",
                      heard);
    }
    cr_expect_gt(refusals, 1000);
}
