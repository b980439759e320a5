/* What the links switch, and their labels. Bandwidth cannot be known, so there is plenty. */
#include "app/replay/guess.h"

/* RFC 6205 section 3.2. */
enum { GRID_SHIFT = 29, GRID_DWDM = 1, SPACING_SHIFT = 25, SPACING_MASK = 0xf };
static const char *const spacings[SPACING_MASK + 1] = {NULL, "100GHz", "50GHz", "25GHz", "12.5GHz"};

struct survey {
    json_t *descriptors, *listed;               /* sets: each member under its own text */
    unsigned circuits, lambdas, signals, slots; /* Paths that ask for no packet label */
    bool off_grid;                              /* a received label is no channel of the grid */
    uint32_t spacing;                           /* 0 until a channel has been seen */
    int16_t lowest, highest;
};

static void note_request(struct survey *survey, struct span objects)
{
    struct object object;
    struct object tspec;

    if (!find_object(objects, CLASS_LABEL_REQUEST, &object))
        return;

    const struct label_request *request = &object.label_request;
    const uint8_t switching = request->generalized ? request->switching : SWITCHING_PSC1;
    const int encoding = request->generalized ? request->encoding : ENCODING_PACKET;
    const char *name = keyword_name(switching_names, switching);

    if (!name || switching == SWITCHING_MPLS || encoding == ENCODING_NONE)
        return;
    json_object_set_new(survey->descriptors, phrase("%s %d", name, encoding).text,
                        json_pack("{ss si}", "switching", name, "encoding", encoding));
    find_object(objects, CLASS_SENDER_TSPEC, &tspec);
    survey->circuits += !switching_is_packet(switching);
    survey->lambdas += switching == SWITCHING_LSC;
    survey->signals += switching == SWITCHING_TDM && tspec.spec.traffic.kind == TRAFFIC_SONET;
    survey->slots += switching == SWITCHING_LSC && tspec.spec.traffic.kind == TRAFFIC_FLEXI_GRID;
}

/* Our node must accept what it is sent. What the real router chose only widens the choice. */
static void note_label(struct survey *survey, const struct label *label, bool received)
{
    const uint32_t word = label_word(label);
    const uint32_t spacing = word >> SPACING_SHIFT & SPACING_MASK;
    const int16_t channel = (int16_t)word;
    const struct phrase digits =
        phrase("0x%s", hexadecimal_text((struct span){label->bytes, label->length}).text);

    if (label->type != LABEL_GENERALIZED || !label_is_set(label))
        return;
    if (json_object_size(survey->listed) < LABEL_SPACE_MAX)
        json_object_set_new(survey->listed, digits.text, json_string(digits.text));
    if (label->length != sizeof word || word >> GRID_SHIFT != GRID_DWDM || !spacings[spacing] ||
        (survey->spacing != 0 && spacing != survey->spacing)) {
        survey->off_grid |= received;
        return;
    }
    if (survey->spacing == 0 || channel < survey->lowest)
        survey->lowest = channel;
    if (survey->spacing == 0 || channel > survey->highest)
        survey->highest = channel;
    survey->spacing = spacing;
}

/* The ends of a range may be zero, for no bound. */
static void note_label_set(struct survey *survey, const struct label_set_part *part)
{
    for (struct reader words = {.rest = part->labels};
         part->label_type == LABEL_GENERALIZED && words.rest.length > 0;) {
        const struct label label = label_from_word(LABEL_GENERALIZED, read_u32(&words));
        if (label_word(&label) != 0)
            note_label(survey, &label, false);
    }
}

static void note_labels(struct survey *survey, struct span objects, bool received)
{
    for (struct object object; next_object(&objects, &object);) {
        if (object.status != OBJECT_KNOWN)
            continue;
        if (object.class_num == CLASS_LABEL || object.class_num == CLASS_UPSTREAM_LABEL)
            note_label(survey, &object.label, received);
        else if (object.class_num == CLASS_SUGGESTED_LABEL)
            note_label(survey, &object.label, false);
        else if (object.class_num == CLASS_LABEL_SET)
            note_label_set(survey, &object.label_set);
    }
}

static json_t *values_of(json_t *set)
{
    json_t *values = json_array();
    const char *key;
    json_t *value;

    json_object_foreach(set, key, value)
        json_array_append(values, value);
    return values;
}

static json_t *channels_of(const struct survey *survey)
{
    const struct label first = label_from_word(
        LABEL_GENERALIZED, (uint32_t)GRID_DWDM << GRID_SHIFT | survey->spacing << SPACING_SHIFT |
                               (uint16_t)survey->lowest);

    return json_pack("{ss ss si ss}", "spacing", spacings[survey->spacing], "first",
                     label_text(LABELS_DWDM, &first).text, "count",
                     survey->highest - survey->lowest + 1, "rate", "10T");
}

static void add_labels(json_t *keys, const struct survey *survey)
{
    if (survey->signals == survey->circuits)
        json_object_set_new(keys, "sonet", json_string("STM-256"));
    else if (survey->slots == survey->circuits)
        json_object_set_new(keys, "spectrum",
                            json_pack("{ss ss}", "from", "184.5THz", "to", "196.2THz"));
    else if (survey->lambdas == survey->circuits && survey->spacing != 0 && !survey->off_grid &&
             survey->highest - survey->lowest < LABEL_SPACE_MAX)
        json_object_set_new(keys, "channels", channels_of(survey));
    else
        json_object_set_new(keys, "labels",
                            json_object_size(survey->listed) > 0 ? values_of(survey->listed)
                                                                 : json_pack("[s]", "0x00000001"));
}

json_t *guess_link_keys(const struct conduct *conduct)
{
    struct survey survey = {.descriptors = json_object(), .listed = json_object()};
    json_t *keys = json_pack("{ss}", "bandwidth", "1000T");

    for (size_t i = 0; i < conduct->recording->count; i++) {
        const struct recorded *message = conduct->recording->messages[i];
        const bool received = conduct_receives(conduct, message);
        if (!received && !conduct_sends(conduct, message))
            continue;
        note_request(&survey, message->shown.objects);
        note_labels(&survey, message->shown.objects, received);
    }
    if (json_object_size(survey.descriptors) > 0)
        json_object_set_new(keys, "descriptors", values_of(survey.descriptors));
    if (survey.circuits > 0)
        add_labels(keys, &survey);
    json_decref(survey.descriptors);
    json_decref(survey.listed);
    return keys;
}
