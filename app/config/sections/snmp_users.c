/* The "views" and "users" of a node's "snmp". */
#include "app/config/sections/sections.h"

#include "app/suggest.h"

#include <string.h>

static const struct keyword authentications[] = {{"sha-224", AUTH_SHA224},
                                                 {"sha-256", AUTH_SHA256},
                                                 {"sha-384", AUTH_SHA384},
                                                 {"sha-512", AUTH_SHA512},
                                                 {NULL, 0}};
static const struct keyword privacies[] = {{"aes-128", PRIVACY_AES128},
                                           {"aes-192", PRIVACY_AES192},
                                           {"aes-256", PRIVACY_AES256},
                                           {"none", PRIVACY_NONE},
                                           {NULL, 0}};
static const struct keyword accesses[] = {{"read-only", ACCESS_READ_ONLY},
                                          {"read-write", ACCESS_READ_WRITE},
                                          {"none", ACCESS_NONE},
                                          {NULL, 0}};

/* Room for what a mapping has by name. NULL if that is nothing, or after complaining. */
static void *room_for(struct reader *reader, const struct value *mapping, size_t size,
                      const char *example)
{
    if (mapping->kind == VALUE_MAPPING)
        return arena_allocate(reader->kept, mapping->count, size);
    if (mapping->kind != VALUE_EMPTY)
        complain(reader, &mapping->at, "expected a mapping by name, such as %s", example);
    return NULL;
}

static bool read_families(struct reader *reader, const struct key *key, const struct value *list,
                          void *field)
{
    struct access_view *view = field;
    struct view_family *all =
        arena_allocate(reader->kept, view->family_count + list->count, sizeof *all);
    bool good = all != NULL;

    for (size_t i = 0; all && i < view->family_count; i++)
        all[i] = view->families[i];
    for (size_t i = 0; all && i < list->count; i++) {
        const struct value *item = list->items[i].value;
        struct view_family *family = &all[view->family_count++];

        family->excluded = strcmp(key->name, "exclude") == 0;
        if (!mib_oid_parse(item->text, &family->subtree, family->any))
            good = complain(reader, &item->at,
                            "expected a numeric OID, such as 1.3.6.1.2.1.10.166, in which * may "
                            "stand for one number");
    }
    view->families = all ? all : view->families;
    return good;
}

static const struct key view_keys[] = {
    {"include", read_families, .list = true, .required = true},
    {"exclude", read_families, .list = true},
    {0},
};

bool read_views(struct reader *reader, const struct key *key, const struct value *mapping,
                void *field)
{
    struct snmp_settings *settings = field;
    bool good = true;

    (void)key;
    settings->views =
        room_for(reader, mapping, sizeof *settings->views, "{system: {include: 1.3.6.1.2.1.1}}");
    settings->view_count = settings->views ? mapping->count : 0;
    for (size_t i = 0; i < settings->view_count; i++) {
        settings->views[i].name = arena_copy(reader->kept, mapping->items[i].key->text);
        good &=
            read_mapping(reader, "a view", view_keys, mapping->items[i].value, &settings->views[i]);
    }
    return good;
}

static const struct access_view *find_view(struct reader *reader, const struct value *name,
                                           const struct snmp_settings *settings)
{
    struct suggestion suggestion = {.typed = name->text};
    const struct access_view *in_another_case = NULL;

    for (size_t i = 0; i < settings->view_count && settings->views[i].name; i++) {
        if (strcmp(settings->views[i].name, name->text) == 0)
            return &settings->views[i];
        if (strcasecmp(settings->views[i].name, name->text) == 0)
            in_another_case = &settings->views[i];
        suggestion_offer(&suggestion, settings->views[i].name);
    }
    if (in_another_case)
        return in_another_case;
    complain(reader, &name->at, "there is no such view%s",
             suggestion_text(&suggestion, "; add it under \"views\"").text);
    return NULL;
}

static bool read_secret(struct reader *reader, const struct key *key, const struct value *value,
                        void *field)
{
    return read_string(reader, key, value, field) &&
           (strlen(value->text) >= USER_SECRET_LEAST ||
            complain(reader, &value->at, "this must have at least %d bytes", USER_SECRET_LEAST));
}

static const struct key user_keys[] = {
    {"auth", read_keyword, FIELD(snmp_user, authentication), .keywords = authentications},
    {"auth-secret", read_secret, FIELD(snmp_user, authentication_secret), .required = true,
     .secret = true},
    {"privacy", read_keyword, FIELD(snmp_user, privacy), .keywords = privacies},
    {"privacy-secret", read_secret, FIELD(snmp_user, privacy_secret), .secret = true},
    {"access", read_keyword, FIELD(snmp_user, access), .keywords = accesses},
    {.name = "view"},
    {.name = "write-view"},
    {0},
};

static void read_user(struct reader *reader, const struct item *item,
                      const struct snmp_settings *settings, struct snmp_user *user)
{
    const struct value *view = value_get(item->value, "view");
    const struct value *write_view = value_get(item->value, "write-view");

    user->name = arena_copy(reader->kept, item->key->text);
    if (expect_name(reader, item->key) && strlen(item->key->text) > USER_NAME_MOST)
        complain(reader, &item->key->at, "a user's name has at most %d bytes", USER_NAME_MOST);
    user->view = view ? find_view(reader, view, settings) : NULL;
    user->write_view = write_view ? find_view(reader, write_view, settings) : user->view;
    if (!read_mapping(reader, "a user", user_keys, item->value, user))
        return;
    if (user->privacy != PRIVACY_NONE && !user->privacy_secret)
        complain(reader, &item->key->at,
                 "this user needs \"privacy-secret\", or \"privacy: none\" to speak in the clear");
    if (user->privacy == PRIVACY_NONE && user->privacy_secret)
        complain(reader, &item->key->at,
                 "\"privacy-secret\" cannot go with \"privacy: none\"; keep one of them");
    if (write_view && user->access != ACCESS_READ_WRITE)
        complain(reader, &write_view->at, "\"write-view\" needs \"access: read-write\"");
}

bool read_users(struct reader *reader, const struct key *key, const struct value *mapping,
                void *field)
{
    struct snmp_settings *settings = field;
    const size_t earlier_mistakes = reader->mistake_count;

    (void)key;
    settings->users =
        room_for(reader, mapping, sizeof *settings->users, "{operator: {auth-secret: ...}}");
    for (size_t i = 0; settings->users && i < mapping->count; i++) {
        read_user(reader, &mapping->items[i], settings, &settings->users[i]);
        if (!settings->users[i].name)
            return out_of_memory(reader);
        settings->user_count++;
    }
    return reader->mistake_count == earlier_mistakes;
}
