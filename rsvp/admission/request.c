#include "rsvp/admission/admission.h"

/* The last G-PID that IANA-GMPLS-TC-MIB names. */
enum { LAST_KNOWN_PAYLOAD = 70 };

static void read_attributes(const struct directory *path, struct lsp_request *request)
{
    struct object object;

    request->setup_priority = request->holding_priority = PRIORITY_LOWEST;
    if (!directory_find(path, CLASS_SESSION_ATTRIBUTE, &object))
        return;
    request->setup_priority = object.attribute.setup_priority;
    request->holding_priority = object.attribute.holding_priority;
    request->session_flags = object.attribute.flags;
    if (object.attribute.has_affinities)
        request->affinities = object.attribute.affinities;
}

bool read_request(const struct directory *path, struct lsp_request *request, struct error *error)
{
    struct object object;

    *request = (struct lsp_request){0};
    if (!directory_find(path, CLASS_LABEL_REQUEST, &object)) {
        *error = TRAFFIC_ERROR(TRAFFIC_SERVICE_UNSUPPORTED); /* an IntServ flow */
        return false;
    }
    request->generalized = object.label_request.generalized;
    request->encoding = object.label_request.encoding;
    request->switching = object.label_request.switching;
    request->payload = object.label_request.payload;
    if (request->generalized && request->switching == SWITCHING_MPLS) {
        *error = ROUTING_PROBLEM(ROUTING_SWITCHING_TYPE);
        return false;
    }
    directory_find(path, CLASS_SENDER_TSPEC, &object);
    request->traffic = object.spec.traffic;
    if (traffic_is_malformed(&request->traffic)) {
        *error = TRAFFIC_ERROR(TRAFFIC_BAD_TSPEC);
        return false;
    }
    if (directory_find(path, CLASS_PROTECTION, &object)) {
        request->protection = object.protection.link_flags;
        request->secondary = object.protection.secondary;
        request->protecting = object.protection.protecting;
        request->operational = object.protection.operational;
        request->recovery = object.protection.lsp_flags;
    }
    request->bidirectional = directory_find(path, CLASS_UPSTREAM_LABEL, &object);
    request->record_route = directory_find(path, CLASS_RECORD_ROUTE, &object);
    request->unnumbered = directory_find(path, CLASS_LSP_TUNNEL_INTERFACE_ID, &object);
    read_attributes(path, request);
    return true;
}

bool payload_is_over_ip(uint16_t payload)
{
    return payload == PAYLOAD_IPV4 || payload == PAYLOAD_IPV6 || payload == PAYLOAD_MPLS;
}

static bool takes_payload(const struct rsvp_settings *settings, const struct lsp_request *request)
{
    for (size_t i = 0; i < settings->payload_count; i++)
        if (settings->payloads[i] == request->payload)
            return true;
    if (settings->payload_count > 0)
        return false;
    return payload_is_over_ip(request->payload) ||
           (switching_is_packet(request->switching)
                ? request->generalized && request->payload == PAYLOAD_UNKNOWN
                : request->payload <= LAST_KNOWN_PAYLOAD);
}

/* RFC 3473 section 2.1.1: only the tail looks at it. */
bool check_payload(struct admission *admission)
{
    const struct lsp *lsp = admission->lsp;

    return lsp->role != ROLE_TAIL || takes_payload(&speaker_of(lsp)->settings, lsp->request) ||
           refuse(admission, ROUTING_PROBLEM(ROUTING_UNSUPPORTED_PAYLOAD), NULL, "payload 0x%04x",
                  lsp->request->payload);
}

bool check_fit(struct admission *admission, const struct link *link,
               const struct lsp_request *request)
{
    static const struct {
        struct error error;
        const char *what;
    } refusals[] = {
        [MISFIT_SWITCHING] = {{CODE_ROUTING, ROUTING_SWITCHING_TYPE}, "switching type"},
        [MISFIT_ENCODING] = {{CODE_ROUTING, ROUTING_UNSUPPORTED_ENCODING}, "encoding"},
        [MISFIT_BAD_TRAFFIC] = {{CODE_TRAFFIC_CONTROL, TRAFFIC_BAD_TSPEC}, "traffic"},
        [MISFIT_TRAFFIC] = {{CODE_TRAFFIC_CONTROL, TRAFFIC_SERVICE_UNSUPPORTED}, "signal or width"},
        [MISFIT_PROTECTION] = {{CODE_ROUTING, ROUTING_UNSUPPORTED_PROTECTION}, "protection"},
        [MISFIT_AFFINITIES] = {{CODE_ROUTING, ROUTING_NO_ROUTE}, "choice of colors"},
        [MISFIT_BANDWIDTH] = {{CODE_ADMISSION, ADMISSION_NO_BANDWIDTH}, "bandwidth"},
    };
    const enum link_misfit misfit = link_fit(link->config, request);

    if (misfit != LINK_FITS)
        return refuse(admission, refusals[misfit].error, link, "it does not offer that %s",
                      refusals[misfit].what);
    if (!link_is_up(link))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_NO_ROUTE), link, "it is down");
    return true;
}
