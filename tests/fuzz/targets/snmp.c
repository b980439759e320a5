/*
 * What we read of SNMP ourselves: the header of an SNMPv3 message, and the variables of a
 * notification and of its agent's answer, as `gmplsctl traps` prints them.
 */
#include "app/traps/print.h"
#include "mib/tables/tables.h"
#include "tests/fuzz/binding.h"
#include "tests/fuzz/scene.h"

#include <stdlib.h>

enum step_kind { STEP_HEADER, STEP_VARIABLE, STEP_NOTIFICATION, STEP_ANSWER, STEP_KINDS };

static struct credentials credentials;

static void read_header(struct span data)
{
    uint8_t *copy = memcpy(malloc(data.length), data.data, data.length); /* so an overrun is seen */
    struct usm_header header;

    if (usm_header_read((struct span){copy, data.length}, &header)) {
        REQUIRE(strlen(header.user) <= USER_NAME_MOST, "the user's name has no end");
        require_printable(engine_id_text(&header.engine).text);
        REQUIRE(!credentials_signed(&credentials, &header), "it passed as authentic");
    }
    free(copy);
}

static size_t library_oid(oid *parts, const struct mib_oid *name)
{
    for (size_t i = 0; i < name->length; i++)
        parts[i] = name->parts[i];
    return name->length;
}

/* As the library's parser would leave it. A type that it does not know is left out. */
static void add_variable(netsnmp_pdu *pdu, struct reader *data)
{
    static const struct counter64 large = {1, 2};
    struct mib_assignment binding;
    struct mib_oid pointer = {0};
    oid name[MIB_MAX_OID], target[MIB_MAX_OID];

    read_binding(data, &binding, &pointer);
    const long number = binding.number;
    struct span value = {(const uint8_t *)&number, sizeof number};

    if (binding.tag == TAG_OCTETS)
        value = binding.octets;
    else if (binding.tag == TAG_OID)
        value = (struct span){(uint8_t *)target, library_oid(target, &pointer) * sizeof *target};
    else if (binding.tag == ASN_IPADDRESS)
        value.length = sizeof(uint32_t);
    else if (binding.tag == TAG_COUNTER64)
        value = (struct span){(const uint8_t *)&large, sizeof large};
    snmp_pdu_add_variable(pdu, name, library_oid(name, &binding.name), binding.tag, value.data,
                          value.length);
}

static void print(const struct trap *trap)
{
    static struct traps_options options;

    for (int form = 0; form < 4; form++) {
        const struct directory directory = {&options,
                                            form / 2 ? (struct network *)scene_network() : NULL};
        options.json = form % 2;
        start_listening();
        trap_print(stdout, trap, &directory);
        require_printable_lines(stop_listening());
    }
}

static bool read_notification(netsnmp_pdu *pdu, struct reader *data, struct trap *trap)
{
    static const int commands[] = {SNMP_MSG_TRAP2, SNMP_MSG_INFORM, SNMP_MSG_TRAP, SNMP_MSG_GET};
    static const oid enterprise[] = {1, 3, 6, 1, 2, 1, 10, 166, 13};

    pdu->command = commands[read_u8(data) % COUNT_OF(commands)];
    pdu->trap_type = read_u8(data) - 1L;
    pdu->specific_type = (int32_t)read_u32(data);
    pdu->enterprise = snmp_duplicate_objid(enterprise, COUNT_OF(enterprise));
    pdu->enterprise_length = COUNT_OF(enterprise);
    if (!trap_read(pdu, trap))
        return false;
    snmp_free_pdu(trap_question(trap));
    return true;
}

void fuzz_run(struct span input)
{
    netsnmp_pdu *pdu = snmp_pdu_create(SNMP_MSG_RESPONSE);
    bool in_hand = false;
    struct trap trap;

    for (struct step step; next_step(&input, &step);) {
        const enum step_kind kind = step.kind % STEP_KINDS;
        if (kind == STEP_HEADER) {
            read_header(step.data.rest);
            continue;
        }
        if (kind == STEP_VARIABLE) {
            add_variable(pdu, &step.data);
            continue;
        }
        pdu->errstat = kind == STEP_ANSWER ? (int8_t)read_u8(&step.data) : 0;
        if (kind == STEP_NOTIFICATION)
            in_hand = read_notification(pdu, &step.data, &trap);
        else if (in_hand)
            trap_take_answer(&trap, pdu);
        snmp_free_pdu(pdu);
        pdu = snmp_pdu_create(SNMP_MSG_RESPONSE);
    }
    snmp_free_pdu(pdu);
    if (in_hand)
        print(&trap);
}

static void write_variable(struct writer *script, const struct mib_binding *binding)
{
    begin_step(script, STEP_VARIABLE);
    write_binding(script, &(struct mib_assignment){.name = binding->name,
                                                   .tag = (uint8_t)binding->column->syntax.tag,
                                                   .number = (int64_t)binding->value.number,
                                                   .octets = mib_value_octets(&binding->value)});
}

static void write_answer(struct writer *script, const struct mib_index *index)
{
    static const uint8_t interface[] = {0, 1, 0, 8, 198, 51, 100, 1}; /* RFC 3471 section 9.1.1 */

    for (uint32_t column = ERROR_TYPE; column <= ERROR_HELP; column++) {
        struct mib_binding binding = {.column = mib_table_column(&error_table, column),
                                      .value = mib_bytes(interface, sizeof interface)};
        binding.value.number = 2;
        mib_instance_oid(&error_table, column, index, &binding.name);
        write_variable(script, &binding);
    }
    WRITE_STEP(script, STEP_ANSWER, 0);
}

static void seed_notification(enum notification_kind kind)
{
    const struct notification notification = {.kind = kind,
                                              .index = {1, 0, 0xc0000201, 0xc0000203},
                                              .oper_status = OPER_UP,
                                              .failure_type = FAILURE_PROTOCOL,
                                              .reporter = address_from_ipv4(0xc0000202),
                                              .code = 25,
                                              .subcode = 11,
                                              .if_index = 1002,
                                              .fault = "they differ"};
    const struct mib_index index = entry_mib_index(&notification.index);
    uint8_t buffer[2048];
    struct writer script = WRITER_ON(buffer);
    struct mib_binding binding;

    begin_step(&script, STEP_VARIABLE);
    write_binding(
        &script, &(struct mib_assignment){MIB_OID(SYS_UP_TIME_INSTANCE), TAG_TICKS, .number = 100});
    begin_step(&script, STEP_VARIABLE);
    write_binding(&script, &(struct mib_assignment){MIB_OID(SNMP_TRAP_OID_INSTANCE), TAG_OID,
                                                    .pointer = notification_types[kind].arc});
    for (size_t i = 0; i < notification_types[kind].object_count; i++) {
        notification_object(&notification, i, &binding);
        write_variable(&script, &binding);
    }
    WRITE_STEP(&script, STEP_NOTIFICATION, 0, SNMP_TRAP_ENTERPRISESPECIFIC + 1, 0, 0, 0, 1);
    seed(written(&script));
    write_answer(&script, &index);
    seed(written(&script));
}

void fuzz_make_seeds(void)
{
    /* RFC 3412 section 6, with the 24 octets of an HMAC-SHA-256 digest. */
    static const char header[] = "304a020103300d020101020205c0040103020103"
                                 "0434303204058000000001020101020102040175"
                                 "0418000102030405060708090a0b0c0d0e0f1011121314151617"
                                 "0406000000000000"
                                 "0400";
    uint8_t bytes[sizeof header], buffer[sizeof header];
    struct writer script = WRITER_ON(buffer);
    size_t length = 0;

    hexadecimal_parse(header, bytes, sizeof bytes, &length);
    REQUIRE(usm_header_read((struct span){bytes, length}, &(struct usm_header){0}),
            "the seed is no SNMPv3 message");
    begin_step(&script, STEP_HEADER);
    write_span(&script, (struct span){bytes, length});
    seed(written(&script));
    for (enum notification_kind kind = 0; kind < NOTIFICATION_KINDS; kind++)
        seed_notification(kind);
}

void fuzz_prepare(void)
{
    static const struct snmp_user user = {
        .name = "u", .privacy = PRIVACY_NONE, .authentication_secret = "not known"};

    library_start(LIBRARY_FOR_RECEIVER);
    REQUIRE(credentials_derive(&credentials, &user), "cannot make a key");
    scene_network();
}
