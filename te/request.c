#include "te/request.h"

#include <string.h>

const struct keyword switching_names[] = {
    {"mpls", SWITCHING_MPLS}, {"psc1", SWITCHING_PSC1},
    {"psc2", SWITCHING_PSC2}, {"psc3", SWITCHING_PSC3},
    {"psc4", SWITCHING_PSC4}, {"l2sc", SWITCHING_L2SC},
    {"tdm", SWITCHING_TDM},   {"lsc", SWITCHING_LSC},
    {"fsc", SWITCHING_FSC},   {NULL, 0},
};

const struct keyword encoding_names[] = {
    {"packet", ENCODING_PACKET},
    {"ethernet", ENCODING_ETHERNET},
    {"pdh", ENCODING_PDH},
    {"sdh", ENCODING_SDH},
    {"sonet", ENCODING_SDH},
    {"digital-wrapper", ENCODING_DIGITAL_WRAPPER},
    {"lambda", ENCODING_LAMBDA},
    {"fiber", ENCODING_FIBER},
    {"fibre", ENCODING_FIBER},
    {"fiber-channel", ENCODING_FIBER_CHANNEL},
    {NULL, 0},
};

const struct keyword payload_names[] = {
    {"unknown", PAYLOAD_UNKNOWN},
    {"ethernet", PAYLOAD_ETHERNET},
    {"sdh", PAYLOAD_SDH},
    {"sonet", PAYLOAD_SDH},
    {"digital-wrapper", PAYLOAD_DIGITAL_WRAPPER},
    {"lambda", PAYLOAD_LAMBDA},
    {"ipv4", PAYLOAD_IPV4},
    {"ipv6", PAYLOAD_IPV6},
    {"mpls", PAYLOAD_MPLS},
    {NULL, 0},
};

const struct keyword protection_names[] = {
    {"extra-traffic", PROTECTION_EXTRA_TRAFFIC},
    {"unprotected", PROTECTION_UNPROTECTED},
    {"shared", PROTECTION_SHARED},
    {"dedicated-1:1", PROTECTION_ONE_TO_ONE},
    {"dedicated-1+1", PROTECTION_ONE_PLUS_ONE},
    {"enhanced", PROTECTION_ENHANCED},
    {NULL, 0},
};

const struct keyword lsp_recovery_names[] = {
    {"rerouting", LSP_REROUTING},
    {"secondary", LSP_PREPLANNED},
    {"1:n", LSP_ONE_TO_N},
    {"1+1-unidirectional", LSP_ONE_PLUS_ONE_UNIDIRECTIONAL},
    {"1+1-bidirectional", LSP_ONE_PLUS_ONE_BIDIRECTIONAL},
    {NULL, 0},
};

bool switching_is_packet(uint8_t switching)
{
    return switching <= SWITCHING_PSC4;
}

enum encoding switching_default_encoding(uint8_t switching)
{
    switch (switching) {
    case SWITCHING_MPLS:
        return ENCODING_NONE;
    case SWITCHING_L2SC:
        return ENCODING_ETHERNET;
    case SWITCHING_TDM:
        return ENCODING_SDH;
    case SWITCHING_LSC:
        return ENCODING_LAMBDA;
    case SWITCHING_FSC:
        return ENCODING_FIBER;
    default:
        return ENCODING_PACKET;
    }
}

enum payload switching_default_payload(uint8_t switching)
{
    if (switching_is_packet(switching))
        return PAYLOAD_IPV4;
    return switching == SWITCHING_FSC ? PAYLOAD_LAMBDA : PAYLOAD_ETHERNET;
}

uint64_t request_bandwidth(const struct lsp_request *request)
{
    return traffic_bandwidth(&request->traffic, request->generalized);
}

bool request_is_one_plus_one(const struct lsp_request *request)
{
    return request->recovery == LSP_ONE_PLUS_ONE_UNIDIRECTIONAL ||
           request->recovery == LSP_ONE_PLUS_ONE_BIDIRECTIONAL;
}

bool requests_share(const struct lsp_request *a, const struct lsp_request *b)
{
    return (a->session_flags & b->session_flags & SESSION_SHARED_EXPLICIT) &&
           a->protecting == b->protecting;
}

bool request_equal(const struct lsp_request *a, const struct lsp_request *b)
{
    return a->generalized == b->generalized && a->bidirectional == b->bidirectional &&
           a->secondary == b->secondary && a->protecting == b->protecting &&
           a->operational == b->operational && a->recovery == b->recovery &&
           a->record_route == b->record_route && a->unnumbered == b->unnumbered &&
           a->switching == b->switching && a->encoding == b->encoding && a->payload == b->payload &&
           a->protection == b->protection && a->session_flags == b->session_flags &&
           a->setup_priority == b->setup_priority && a->holding_priority == b->holding_priority &&
           memcmp(&a->affinities, &b->affinities, sizeof a->affinities) == 0 &&
           traffic_equal(&a->traffic, &b->traffic);
}
