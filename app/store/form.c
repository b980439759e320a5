#include "app/store/form.h"

#include "app/config/quantity.h"
#include "te/base/address.h"
#include "te/label/label.h"

#include <stdlib.h>
#include <string.h>

static uint64_t get_number(const struct form_field *field, const void *member)
{
    switch (field->size) {
    case sizeof(uint8_t):
        return *(const uint8_t *)member;
    case sizeof(uint16_t):
        return *(const uint16_t *)member;
    case sizeof(uint32_t):
        return *(const uint32_t *)member;
    default:
        return *(const uint64_t *)member;
    }
}

static bool put_number(const struct form_field *field, void *member, uint64_t number)
{
    number_store(member, field->size, number);
    return get_number(field, member) == number;
}

static size_t list_length(const struct form_field *field, const char *record)
{
    return *(const size_t *)(record + field->count_offset);
}

static bool is_left_out(const struct form_field *field, const char *record)
{
    const void *member = record + field->offset;

    if (field->applies && !field->applies(record))
        return true;
    switch (field->type) {
    case FIELD_NUMBER:
    case FIELD_TRUTH:
        return get_number(field, member) == 0;
    case FIELD_TEXT:
        return *((const struct phrase *)member)->text == '\0';
    case FIELD_ADDRESS:
        return !address_is_set(member);
    case FIELD_LABEL:
        return !label_is_set(member);
    case FIELD_LIST:
        return list_length(field, record) == 0;
    default:
        return false;
    }
}

static json_t *write_list(const struct form_field *field, const char *record)
{
    json_t *list = json_array();
    const char *items;

    memcpy(&items, record + field->offset, sizeof items);
    for (size_t i = 0; list && i < list_length(field, record); i++) {
        if (json_array_append_new(list, form_write(field->fields, items + i * field->size)) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

static json_t *write_label(const struct label *label)
{
    return json_pack("{si ss}", "type", label->type, "bytes",
                     hexadecimal_text((struct span){label->bytes, label->length}).text);
}

static json_t *write_field(const struct form_field *field, const char *record)
{
    const void *member = record + field->offset;

    switch (field->type) {
    case FIELD_NUMBER:
        return json_integer((json_int_t)get_number(field, member));
    case FIELD_KEYWORD:
        return json_string(keyword_name(field->keywords, (uint32_t)get_number(field, member)));
    case FIELD_TRUTH:
        return json_true();
    case FIELD_TEXT:
        return json_string(((const struct phrase *)member)->text);
    case FIELD_ADDRESS:
        return json_string(address_text(member).text);
    case FIELD_LABEL:
        return write_label(member);
    case FIELD_RECORD:
        return form_write(field->fields, member);
    default:
        return write_list(field, record);
    }
}

json_t *form_write(const struct form_field *fields, const void *record)
{
    json_t *form = json_object();

    for (const struct form_field *field = fields; form && field->name; field++) {
        if (!is_left_out(field, record) &&
            json_object_set_new(form, field->name, write_field(field, record)) != 0) {
            json_decref(form);
            return NULL;
        }
    }
    return form;
}

static bool read_list(const struct form_field *field, const json_t *list, char *record)
{
    const size_t count = json_array_size(list);
    char *items = count ? calloc(count, field->size) : NULL;

    if (!items)
        return json_is_array(list) && count == 0;
    memcpy(record + field->offset, &items, sizeof items);
    memcpy(record + field->count_offset, &count, sizeof count);
    for (size_t i = 0; i < count; i++)
        if (!form_read(field->fields, json_array_get(list, i), items + i * field->size))
            return false;
    return true;
}

static bool read_label(const json_t *form, struct label *label)
{
    const char *digits;
    size_t length;
    int type;

    if (json_unpack((json_t *)form, "{si ss!}", "type", &type, "bytes", &digits) != 0 ||
        !hexadecimal_parse(digits, label->bytes, sizeof label->bytes, &length))
        return false;
    label->type = (uint8_t)type;
    label->length = (uint8_t)length;
    return type >= LABEL_MPLS && type <= LABEL_WAVEBAND && label_word_count(label) > 0;
}

static bool read_field(const struct form_field *field, const json_t *value, char *record)
{
    const char *text = json_string_value(value);
    void *member = record + field->offset;
    uint32_t number;

    switch (field->type) {
    case FIELD_NUMBER:
        return json_is_integer(value) &&
               put_number(field, member, (uint64_t)json_integer_value(value));
    case FIELD_KEYWORD:
        return text && keyword_value(field->keywords, text, &number) &&
               put_number(field, member, number);
    case FIELD_TRUTH:
        return json_is_boolean(value) && put_number(field, member, json_is_true(value));
    case FIELD_TEXT:
        *(struct phrase *)member =
            printable((struct span){(const uint8_t *)text, json_string_length(value)});
        return text != NULL;
    case FIELD_ADDRESS:
        return text && address_parse(text, member);
    case FIELD_LABEL:
        return read_label(value, member);
    case FIELD_RECORD:
        return form_read(field->fields, value, member);
    default:
        return read_list(field, value, record);
    }
}

bool form_read(const struct form_field *fields, const json_t *form, void *record)
{
    size_t known = 0;

    for (const struct form_field *field = fields; field->name; field++) {
        const json_t *value = json_object_get(form, field->name);

        if (field->applies && !field->applies(record))
            continue;
        if (value ? !read_field(field, value, record)
                  : field->type == FIELD_KEYWORD || field->type == FIELD_RECORD)
            return false;
        known += value != NULL;
    }
    return json_is_object(form) && known == json_object_size(form);
}
