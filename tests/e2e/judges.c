#include "tests/e2e/judges.h"

#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>

#define MODULES                                                                                    \
    "SNMPv2-MIB:IF-MIB:GMPLS-LABEL-STD-MIB:MPLS-LSR-STD-MIB:MPLS-TE-STD-MIB:GMPLS-TE-STD-MIB"
#define ALL_MODULES MODULES ":GMPLS-LSR-STD-MIB:TE-LINK-STD-MIB:GMPLSD-MIB"

/* Given no address, the tools would ask whoever is at their default one. */
static const char *agent_of(const char *node)
{
    const char *address = lab_node(node, "snmp");

    cr_assert_str_not_empty(address, "node %s has no agent", node);
    return address;
}

void keep_snmp_tools_from_the_host(void)
{
    setenv("SNMPCONFPATH", scratch_path("snmp"), 1);
    setenv("SNMP_PERSISTENT_DIR", scratch_path("snmp"), 1);
}

static const char *mib_folder(void)
{
    keep_snmp_tools_from_the_host();
    return formatted("%s", need_shared("mibs"));
}

static const char *all_mib_folders(void)
{
    return formatted("%s:" SOURCE_DIR "/mib:/usr/share/snmp/mibs", mib_folder());
}

void use_published_modules(void)
{
    setenv("MIBDIRS", all_mib_folders(), 1);
    setenv("MIBS", ALL_MODULES, 1);
}

const char *snmp_walk(const char *node, const char *object)
{
    return process_capture(
        at_node(node, ARGV("snmpwalk", "-v2c", "-c", "public", "-M", mib_folder(), "-m", MODULES,
                           "-Oqs", agent_of(node), object)));
}

void snmp_set(const char *node, const char *variables)
{
    const char *argv[48] = {"snmpset",          "-v2c",        "-cprivate", "-M", all_mib_folders(),
                            ("-m" ALL_MODULES), agent_of(node)};
    char *rest = (char *)formatted("%s", variables);
    size_t count = 7;

    for (char *value; (value = strsep(&rest, " "));) {
        cr_assert_lt(count + 3, COUNT_OF(argv));
        argv[count++] = strsep(&value, "=");
        argv[count++] = strchr(value, ':') ? strsep(&value, ":") : "=";
        argv[count++] = value;
    }
    process_capture(at_node(node, argv));
}

struct process *snmp_receiver(const char *node)
{
    const char *settings = scratch_file("snmptrapd.conf", "authCommunity log public\n");
    struct process *receiver = process_start(at_node(
        node, ARGV("snmptrapd", "-f", "-Lo", "-n", "-X", "-C", "-c", settings, "-M", mib_folder(),
                   "-m", MODULES, "-OQs", "-F", "%V\n%v\nend\n", "udp:127.0.0.1:1162")));

    process_await(receiver, "NET-SNMP version");
    return receiver;
}

void audit_mibs(const char *node)
{
    const char *agent = agent_of(node) + strlen("udp:");
    const char *report =
        process_capture(at_node(node, ARGV("python3", need_shared("tools/mib-audit"), agent,
                                           "public", "MPLS-TE-STD-MIB", "GMPLS-TE-STD-MIB")));

    expect_text(report, "\n0 faults\n");
    cr_assert_not(strstr(report, "mplsTunnelOperStatus") || strstr(report, "gmplsTunnelDirection"),
                  "%s has no tunnel to audit:\n%s", node, report);
}

struct wiretap wiretap_start(const char *node)
{
    const char *file = scratch_path(formatted("wire-%s.pcap", node));
    struct process *process = process_start(
        at_node(node, ARGV("dumpcap", "-q", "-P", "-i", "any", "-f", "ip or ip6", "-w", file)));

    process_await(process, "File: ");
    return (struct wiretap){process, file};
}

const char *wiretap_stop_after(struct wiretap tap, const char *filter)
{
    WAIT_UNTIL(*process_run(ARGV("tshark", "-n", "-r", tap.file, "-Y", filter)).output,
               "a packet with %s", filter);
    cr_assert_eq(process_stop(tap.process, SIGTERM), 0);
    return tap.file;
}

const char *dissect(const char *file, const char *filter, const char *const *fields)
{
    const char *const *argv =
        joined(ARGV("tshark", "-n", "-r", file, "-Y", filter), ARGV("-Tfields", "-Eseparator=/s"));

    for (; *fields; fields++)
        argv = joined(argv, ARGV("-e", *fields));
    return process_capture(argv);
}

void expect_sound_capture(const char *file)
{
    const char *details = process_capture(
        ARGV("tshark", "-n", "-r", file, "-o", "ip.check_checksum:TRUE", "-Y", "rsvp", "-V"));
    const size_t messages = occurrences(details, "Message Checksum: ");
    size_t correct = 0;

    for (const char *at = details; (at = strstr(at, "Message Checksum: ")); at++)
        correct += strncmp(at + strlen("Message Checksum: 0x0000"), " [correct]", 10) == 0;
    cr_assert_gt(messages, 0, "%s holds no RSVP", file);
    cr_assert_eq(correct, messages, "%zu of %zu checksums are right", correct, messages);
    cr_assert_not(strstr(details, "Malformed") || strstr(details, "Expert Info (Error") ||
                      strstr(details, "Expert Info (Warning"),
                  "%s", details);
}
