#include "app/gmplsctl/invocation.h"

#include "app/config/network.h"
#include "app/config/quantity.h"
#include "app/suggest.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

struct parser {
    struct invocation *invocation;
    char **words; /* those that are left */
    bool literal; /* after "--", no word is an option */
    bool failed;
    struct phrase *why;
};

static bool refuse(struct parser *parser, struct phrase why)
{
    if (!parser->failed)
        *parser->why = why;
    parser->failed = true;
    return false;
}

/* "--name VALUE" or "--name=VALUE". */
static bool take_valued(struct parser *parser, const char *name, const char **value)
{
    const char *word = *parser->words;
    const size_t length = strlen(name);

    if (strncmp(word, name, length) != 0 || (word[length] && word[length] != '='))
        return false;
    *value = word[length] ? word + length + 1 : parser->words[1];
    if (!*value || !**value)
        return refuse(parser, phrase("%s needs a value", name));
    parser->words += word[length] ? 1 : 2;
    return true;
}

static bool take_switch(struct parser *parser, const char *name, bool *state)
{
    if (strcmp(*parser->words, name) != 0)
        return false;
    *state = true;
    parser->words++;
    return true;
}

static bool take_option(struct parser *parser)
{
    struct invocation *invocation = parser->invocation;
    const char *file;

    if (take_valued(parser, "-c", &file)) {
        if (invocation->file_count == INVOCATION_MAX_FILES)
            return refuse(parser, phrase("-c can be given %d times at most", INVOCATION_MAX_FILES));
        invocation->files[invocation->file_count++] = file;
        return true;
    }
    return take_valued(parser, "--socket", &invocation->socket) ||
           take_valued(parser, "--node", &invocation->node) ||
           take_switch(parser, "--json", &invocation->json) ||
           take_switch(parser, "--help", &invocation->help) ||
           (!invocation->rest && take_switch(parser, "help", &invocation->help)) ||
           take_switch(parser, "-h", &invocation->help) ||
           take_switch(parser, "--version", &invocation->version) ||
           take_switch(parser, "--", &parser->literal);
}

/* The next word that is not one of the program's options, which stays to be taken. Or NULL. */
static const char *peek(struct parser *parser)
{
    while (*parser->words && !parser->literal && take_option(parser))
        continue;
    return parser->failed ? NULL : *parser->words;
}

static bool is_option(const struct parser *parser, const char *word)
{
    return !parser->literal && word[0] == '-' && word[1];
}

static bool refuse_option(struct parser *parser, const char *word)
{
    static const char *const options[] = {"--socket", "--node", "--json", "--help", "--version"};
    struct suggestion suggestion = {.typed = word};

    for (size_t i = 0; i < COUNT_OF(options); i++)
        suggestion_offer(&suggestion, options[i]);
    return refuse(parser, phrase("unknown option %s%s", word,
                                 suggestion_text(&suggestion, "; see gmplsctl --help").text));
}

/* The command of that name or, with `first_word`, the first whose name goes on after it. */
static const struct command *command_named(const char *name, bool first_word)
{
    const size_t length = strlen(name);

    for (const struct command *command = commands; command->name; command++)
        if (strncasecmp(command->name, name, length) == 0 &&
            command->name[length] == (first_word ? ' ' : '\0'))
            return command;
    return NULL;
}

static bool refuse_command(struct parser *parser, const char *first, const char *second)
{
    const struct phrase both = phrase("%s %s", first, second ? second : "");
    struct suggestion suggestion = {.typed = second ? both.text : first};

    for (const struct command *command = commands; command->name; command++)
        suggestion_offer(&suggestion, command->name);
    if (!suggestion.best && !command_named(first, true)) {
        suggestion.typed = first;
        for (const struct command *command = commands; command->name; command++)
            suggestion_offer(&suggestion, command->name);
    }
    return refuse(parser, phrase("unknown command \"%s\"%s", suggestion.typed,
                                 suggestion_text(&suggestion, "; see gmplsctl --help").text));
}

static bool take_command(struct parser *parser)
{
    struct invocation *invocation = parser->invocation;
    const char *first = peek(parser);

    if (!first)
        return invocation->help || invocation->version ||
               refuse(parser, phrase("a command is needed; see gmplsctl --help"));
    if (is_option(parser, first))
        return refuse_option(parser, first);
    invocation->rest = parser->words++;
    invocation->command = command_named(first, false);
    if (invocation->command)
        return true;
    const char *second = peek(parser);
    if (!second && command_named(first, true)) {
        invocation->topic = first;
        return invocation->help ||
               refuse(parser,
                      phrase("\"%s\" needs a second word, as in \"%s\"; see gmplsctl %s --help",
                             first, command_named(first, true)->name, first));
    }
    if (second)
        invocation->command = command_named(phrase("%s %s", first, second).text, false);
    if (!invocation->command)
        return refuse_command(parser, first, second);
    parser->words++;
    return true;
}

static bool refuse_usage(struct parser *parser, struct phrase problem)
{
    const struct command *command = parser->invocation->command;

    return refuse(parser, phrase("%s; usage: gmplsctl %s%s%s%s", problem.text, command->name,
                                 *command->usage ? " " : "", command->usage,
                                 command->takes_filters ? " [COLUMN=VALUE...]" : ""));
}

static bool refuse_word(struct parser *parser, const char *word)
{
    const struct command *command = parser->invocation->command;

    if (is_option(parser, word))
        return refuse_option(parser, word);
    if (command->takes_filters && command->most == 0 && command->view->layout == LAYOUT_TABLE)
        return refuse_usage(parser, phrase("a filter names its column, as in %s=%s",
                                           command->view->columns->key, word));
    return refuse_usage(parser, phrase("\"%s\" is one word too many", word));
}

static bool is_truth(const char *word)
{
    uint32_t truth;

    return word && keyword_value(truth_names, word, &truth);
}

/* "key value", "key=value" or a bare flag, each with or without "--". */
static bool take_setting(struct parser *parser, json_t *settings)
{
    const enum settings_kind kind = parser->invocation->command->settings;
    const char *word = *parser->words++;
    const char *start = strncmp(word, "--", 2) == 0 ? word + 2 : word;
    const size_t length = strcspn(start, "=");
    struct phrase key = phrase("%.*s", (int)length, start);
    const char *value = start[length] ? start + length + 1 : *parser->words;

    for (char *letter = key.text; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    if (kind == SETTINGS_NONE || (kind == SETTINGS_HEAD && strcmp(key.text, "from") != 0))
        return refuse_word(parser, word);
    if (!start[length] && network_tunnel_key_is_flag(key.text) && !is_truth(value))
        value = "true";
    else if (!start[length] && value)
        parser->words++;
    if (json_object_get(settings, key.text))
        return refuse(parser,
                      phrase("\"%s\" is given twice; a list has commas, as in b,c", key.text));
    /* With no value, the reader of the keys can tell a mistyped flag from a missing value. */
    return json_object_set_new(settings, key.text, value ? json_string(value) : json_null()) == 0 ||
           refuse(parser, phrase("the setting \"%s\" is not UTF-8", key.text));
}

static void take_filter(struct parser *parser)
{
    struct filter *filter = &parser->invocation->filter;

    if (filter->count == FILTER_MAX_CONDITIONS)
        refuse(parser, phrase("at most %d filters can be given", FILTER_MAX_CONDITIONS));
    else
        filter->conditions[filter->count++] = *parser->words++;
}

static json_t *argument_for(const struct command *command, const char *word)
{
    char folder[PATH_MAX];

    if (command->names_file && *word != '/' && getcwd(folder, sizeof folder))
        return json_sprintf("%s/%s", folder, word);
    return json_string(word);
}

static bool take_arguments(struct parser *parser, json_t *arguments, json_t *settings)
{
    const struct command *command = parser->invocation->command;

    for (const char *word; (word = peek(parser));) {
        if (command->takes_filters && !parser->literal && strchr(word, '='))
            take_filter(parser);
        else if (json_array_size(arguments) == command->most || is_option(parser, word))
            take_setting(parser, settings);
        else if (json_array_append_new(arguments, argument_for(command, *parser->words++)) != 0)
            refuse(parser, phrase("\"%s\" is not UTF-8", word));
    }
    if (parser->invocation->help || parser->invocation->version)
        return true;
    if (json_array_size(arguments) < command->least ||
        (command->settings == SETTINGS_NEEDED && json_object_size(settings) == 0))
        return refuse_usage(parser, phrase("something is missing"));
    return true;
}

bool invocation_parse(struct invocation *invocation, char **words, struct phrase *why)
{
    struct parser parser = {.invocation = invocation, .words = words, .why = why};

    *invocation = (struct invocation){.topic = ""};
    if (!take_command(&parser) || !invocation->command)
        return !parser.failed;
    const struct command *command = invocation->command;
    invocation->topic = command->name;
    if (command->run && (invocation->socket || invocation->node || invocation->file_count > 0))
        return refuse(&parser, phrase("\"%s\" asks no daemon, and its own options go after it",
                                      command->name));
    if (command->run)
        return true;
    invocation->request =
        json_pack("{ss s[] s{}}", "command", command->name, "arguments", "settings");
    if (!invocation->request)
        return refuse(&parser, phrase("out of memory"));
    take_arguments(&parser, json_object_get(invocation->request, "arguments"),
                   json_object_get(invocation->request, "settings"));
    if (invocation->file_count > 0 && !command->from_files)
        refuse(&parser,
               phrase("\"%s\" asks a running daemon, so -c does not go with it", command->name));
    if (!!invocation->socket + !!invocation->node + (invocation->file_count > 0) > 1)
        refuse(&parser, phrase("give only one of --socket, --node and -c"));
    return !parser.failed;
}
