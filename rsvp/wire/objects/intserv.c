/*
 * SENDER_TSPEC, FLOWSPEC and ADSPEC of Integrated Services (RFC 2210 section 3 and appendix A).
 * Each is three levels of blocks with one form of header: the whole, its services, their
 * parameters.
 */
#include "rsvp/wire/objects/format.h"
#include "rsvp/wire/rate.h"

enum parameter {
    PARAMETER_HOPS = 4,
    PARAMETER_BANDWIDTH = 6,
    PARAMETER_LATENCY = 8,
    PARAMETER_MTU = 10,
    PARAMETER_TOKEN_BUCKET = 127,
    PARAMETER_NULL_SERVICE = 128, /* only a maximum packet size */
    PARAMETER_GUARANTEED_RATE = 130,
};

enum { BREAK_BIT = 0x80, VERSION_SHIFT = 4 };

static const char overrun[] = "has a service or parameter with a wrong length";

static const struct keyword service_names[] = {
    {"general", SERVICE_GENERAL},
    {"guaranteed", SERVICE_GUARANTEED},
    {"controlled-load", SERVICE_CONTROLLED_LOAD},
    {"null", SERVICE_NULL},
    {NULL, 0},
};

struct block {
    uint8_t number, flags;
    struct reader in;
};

/* False at the end, and if the block overruns, which leaves the reader failed. */
static inline bool next_block(struct reader *in, struct block *block)
{
    if (in->rest.length == 0)
        return false;
    const uint32_t header = read_u32(in);

    block->number = (uint8_t)(header >> 24);
    block->flags = (uint8_t)(header >> 16);
    block->in = (struct reader){.rest = read_span(in, 4 * (size_t)(header & UINT16_MAX))};
    return !in->failed;
}

/* Returns what close_block needs to fill in the length. */
static size_t open_block(struct writer *out, uint8_t number, uint8_t flags)
{
    write_u32(out, (uint32_t)number << 24 | (uint32_t)flags << 16);
    return out->length;
}

static void close_block(struct writer *out, size_t start)
{
    rewrite_u16(out, start - 2, (out->length - start) / 4);
}

static void write_parameter(struct writer *out, enum parameter number, const uint32_t *words,
                            uint16_t count)
{
    write_u32(out, (uint32_t)number << 24 | count);
    for (size_t i = 0; i < count; i++)
        write_u32(out, words[i]);
}

static struct reader decode_services(struct decoding *decoding)
{
    struct block whole = {0};

    if (!next_block(&decoding->in, &whole))
        decoding->in.failed = true;
    else if (whole.number >> VERSION_SHIFT != 0)
        decoding->fault = "is not of version 0 of Integrated Services";
    return whole.in;
}

/* SENDER_TSPEC and FLOWSPEC */

static void read_bucket(struct reader *in, struct token_bucket *bucket)
{
    bucket->rate = rate_from_float(read_u32(in));
    bucket->burst = size_from_float(read_u32(in));
    bucket->peak = rate_from_float(read_u32(in));
    bucket->min_policed_unit = read_u32(in);
    bucket->max_packet_size = read_u32(in);
}

/* Says whether the service has a token bucket. */
static bool decode_service(struct decoding *decoding, struct block *service,
                           struct traffic_spec *spec)
{
    struct block parameter;
    bool has_bucket = false;

    *spec = (struct traffic_spec){.service = service->number};
    while (next_block(&service->in, &parameter)) {
        if (parameter.number == PARAMETER_TOKEN_BUCKET) {
            read_bucket(&parameter.in, &spec->traffic.bucket);
            has_bucket = true;
        } else if (parameter.number == PARAMETER_NULL_SERVICE && spec->service == SERVICE_NULL) {
            spec->traffic.bucket.max_packet_size = read_u32(&parameter.in);
        } else if (parameter.number == PARAMETER_GUARANTEED_RATE &&
                   spec->service == SERVICE_GUARANTEED) {
            spec->guaranteed_rate = rate_from_float(read_u32(&parameter.in));
            spec->slack = read_u32(&parameter.in);
        }
        service->in.failed |= parameter.in.failed;
    }
    if (service->in.failed)
        decoding->fault = overrun;
    return has_bucket;
}

/* Of several services, the first with a token bucket counts. */
static void decode_token_bucket(struct decoding *decoding, struct object *object)
{
    struct reader services = decode_services(decoding);
    struct traffic_spec *spec = &object->spec;
    struct block service;
    bool has_bucket = false;

    *spec = (struct traffic_spec){0};
    while (next_block(&services, &service))
        if (!has_bucket)
            has_bucket = decode_service(decoding, &service, spec);
    if (services.failed)
        decoding->fault = overrun;
    if (decoding->fault || has_bucket || spec->service == SERVICE_NULL)
        return;
    if (spec->service == 0 || keyword_name(service_names, spec->service))
        decoding->fault = "has no token bucket";
    else /* A service that we do not know deserves an error message, not silence. */
        spec->traffic.bucket.rate = RATE_UNLIMITED;
}

static void encode_token_bucket(struct writer *out, const struct object *object)
{
    const struct traffic_spec *spec = &object->spec;
    const struct token_bucket *bucket = &spec->traffic.bucket;
    const bool flowspec = object->class_num == CLASS_FLOWSPEC;
    const uint8_t usual = flowspec ? SERVICE_CONTROLLED_LOAD : SERVICE_GENERAL;
    const uint32_t words[] = {rate_to_float(bucket->rate), size_to_float(bucket->burst),
                              rate_to_float(bucket->peak), bucket->min_policed_unit,
                              bucket->max_packet_size};
    const size_t whole = open_block(out, 0, 0);
    const size_t service = open_block(out, spec->service ? spec->service : usual, 0);

    if (spec->service == SERVICE_NULL && (words[0] | words[1] | words[2] | words[3]) == 0)
        write_parameter(out, PARAMETER_NULL_SERVICE, &bucket->max_packet_size, 1);
    else
        write_parameter(out, PARAMETER_TOKEN_BUCKET, words, COUNT_OF(words));
    if (spec->service == SERVICE_GUARANTEED && flowspec) {
        const uint64_t rate = spec->guaranteed_rate ? spec->guaranteed_rate : bucket->rate;
        write_parameter(out, PARAMETER_GUARANTEED_RATE,
                        (const uint32_t[]){rate_to_float(rate), spec->slack}, 2);
    }
    close_block(out, service);
    close_block(out, whole);
}

static void print_token_bucket(struct field_sink *sink, const struct object *object)
{
    const struct token_bucket *bucket = &object->spec.traffic.bucket;

    print_keyword(sink, "service", service_names, object->spec.service);
    sink->rate(sink, "rate", bucket->rate);
    sink->rate(sink, "peak", bucket->peak);
    sink->number(sink, "burst", bucket->burst);
    sink->number(sink, "min_policed_unit", bucket->min_policed_unit);
    sink->number(sink, "max_packet_size", bucket->max_packet_size);
    if (object->spec.guaranteed_rate) {
        sink->rate(sink, "guaranteed_rate", object->spec.guaranteed_rate);
        sink->number(sink, "slack_us", object->spec.slack);
    }
}

const struct object_format token_bucket_format = {decode_token_bucket, encode_token_bucket,
                                                  print_token_bucket};

/* ADSPEC */

static void decode_general(struct decoding *decoding, struct block *general, struct adspec *adspec)
{
    struct block parameter;

    adspec->broken = general->flags & BREAK_BIT;
    adspec->has_general = general->in.rest.length > 0;
    while (next_block(&general->in, &parameter)) {
        if (parameter.number == PARAMETER_HOPS)
            adspec->hops = read_u32(&parameter.in);
        else if (parameter.number == PARAMETER_BANDWIDTH)
            adspec->bandwidth = rate_from_float(read_u32(&parameter.in));
        else if (parameter.number == PARAMETER_LATENCY)
            adspec->latency = read_u32(&parameter.in);
        else if (parameter.number == PARAMETER_MTU)
            adspec->mtu = read_u32(&parameter.in);
        general->in.failed |= parameter.in.failed;
    }
    if (general->in.failed)
        decoding->fault = overrun;
}

static void decode_adspec(struct decoding *decoding, struct object *object)
{
    struct reader services = decode_services(decoding);
    struct block service;

    object->adspec =
        (struct adspec){.bandwidth = RATE_UNLIMITED, .mtu = UINT16_MAX, .rest = services.rest};
    if (next_block(&services, &service) && service.number == SERVICE_GENERAL) {
        decode_general(decoding, &service, &object->adspec);
        object->adspec.rest = services.rest;
    }
    while (next_block(&services, &service))
        continue;
    if (services.failed)
        decoding->fault = overrun;
}

static void encode_adspec(struct writer *out, const struct object *object)
{
    const struct adspec *adspec = &object->adspec;
    const uint32_t bandwidth = rate_to_float(adspec->bandwidth);
    const size_t whole = open_block(out, 0, 0);
    const size_t general = open_block(out, SERVICE_GENERAL, adspec->broken ? BREAK_BIT : 0);

    if (adspec->has_general) {
        write_parameter(out, PARAMETER_HOPS, &adspec->hops, 1);
        write_parameter(out, PARAMETER_BANDWIDTH, &bandwidth, 1);
        write_parameter(out, PARAMETER_LATENCY, &adspec->latency, 1);
        write_parameter(out, PARAMETER_MTU, &adspec->mtu, 1);
    }
    close_block(out, general);
    write_span(out, adspec->rest);
    close_block(out, whole);
}

static void print_adspec(struct field_sink *sink, const struct object *object)
{
    const struct adspec *adspec = &object->adspec;
    struct reader services = {.rest = adspec->rest};
    struct block service;

    sink->flag(sink, "broken", adspec->broken);
    if (adspec->has_general) {
        sink->number(sink, "hops", adspec->hops);
        sink->rate(sink, "bandwidth", adspec->bandwidth);
        sink->number(sink, "latency_us", adspec->latency);
        sink->number(sink, "mtu", adspec->mtu);
    }
    sink->open_list(sink, "services");
    while (next_block(&services, &service))
        print_keyword(sink, NULL, service_names, service.number);
    sink->close(sink);
}

const struct object_format adspec_format = {decode_adspec, encode_adspec, print_adspec};
