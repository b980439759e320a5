#include "app/traps/options.h"

#include "app/config/quantity.h"
#include "app/next_option.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char help[] =
    "Usage: gmplsctl [--json] traps [OPTION]... [--exec PROGRAM [ARGUMENT]...]\n"
    "Receives SNMP notifications, and says what happened to which tunnel.\n"
    "\n"
    "  --listen ADDRESS       where to listen (default udp:127.0.0.1:1162)\n"
    "  --community C          in SNMPv1 and v2c, take only this community (default: any)\n"
    "  --count N              stop after N notifications\n"
    "  -c FILE                take SNMPv3 users and the names of nodes, links and tunnels from\n"
    "                         this network file, and ask its agents for the link and the\n"
    "                         advice; may be repeated\n"
    "  --fetch ADDRESS        ask this agent about its notifications too; may be repeated\n"
    "  --fetch-community C    the read community for --fetch (default: that of --community)\n"
    "  --no-fetch             ask no agent\n"
    "  --json                 print a line of JSON for each notification\n"
    "  --exec-jobs N          run so many commands at once (default 1, which keeps their order)\n"
    "  --exec-timeout TIME    end a command that takes longer (default 30s)\n"
    "  --exec PROGRAM ...     run this for each notification, with no shell and with the values\n"
    "                         in GMPLS_TRAP_* variables; all later words are its arguments\n";

enum {
    LISTEN = 256,
    COMMUNITY,
    COUNT,
    FETCH,
    FETCH_COMMUNITY,
    NO_FETCH,
    JSON,
    EXEC,
    JOBS,
    TIMEOUT
};

static const struct option long_options[] = {
    {"listen", required_argument, NULL, LISTEN},
    {"community", required_argument, NULL, COMMUNITY},
    {"count", required_argument, NULL, COUNT},
    {"fetch", required_argument, NULL, FETCH},
    {"fetch-community", required_argument, NULL, FETCH_COMMUNITY},
    {"no-fetch", no_argument, NULL, NO_FETCH},
    {"json", no_argument, NULL, JSON},
    {"exec", required_argument, NULL, EXEC},
    {"exec-jobs", required_argument, NULL, JOBS},
    {"exec-timeout", required_argument, NULL, TIMEOUT},
    {"help", no_argument, NULL, 'h'},
    {0},
};

static struct phrase quoted(const char *word)
{
    return phrase("\"%.80s\"", printable((struct span){(const uint8_t *)word, strlen(word)}).text);
}

static bool read_count(const char *text, uint64_t *count, struct phrase *why)
{
    *count = text[strspn(text, "0123456789")] == '\0' ? strtoull(text, NULL, 10) : 0;
    *why = phrase("--count takes a number from 1, not %s", quoted(text).text);
    return *count > 0;
}

static bool read_jobs(const char *text, size_t *jobs, struct phrase *why)
{
    uint64_t number;

    *jobs = number_parse(text, &number) && number <= HOOK_MAX_JOBS ? (size_t)number : 0;
    *why =
        phrase("--exec-jobs takes a number from 1 to %d, not %s", HOOK_MAX_JOBS, quoted(text).text);
    return *jobs > 0;
}

static bool read_timeout(const char *text, usec *timeout, struct phrase *why)
{
    *why = phrase("--exec-timeout takes a time such as 30s, not %s", quoted(text).text);
    return duration_parse(text, timeout) && *timeout > 0;
}

static bool has_room(size_t count, size_t most, const char *flag, struct phrase *why)
{
    *why = phrase("%s may be given at most %zu times", flag, most);
    return count < most;
}

static const char *move_secret(char *word, struct phrase *copy)
{
    *copy = phrase("%s", word);
    memset(word, 0, strlen(word));
    return copy->text;
}

static bool take(struct traps_options *options, int option, struct phrase *why)
{
    switch (option) {
    case LISTEN:
        return snmp_endpoint_parse(optarg, TRAP_PORT, &options->listen, why);
    case COUNT:
        return read_count(optarg, &options->count, why);
    case JOBS:
        return read_jobs(optarg, &options->hook.jobs, why);
    case TIMEOUT:
        return read_timeout(optarg, &options->hook.timeout, why);
    case FETCH:
        return has_room(options->agent_count, TRAPS_MAX_AGENTS, "--fetch", why) &&
               snmp_endpoint_parse(optarg, AGENT_PORT, &options->agents[options->agent_count++],
                                   why);
    case 'c':
        if (!has_room(options->file_count, TRAPS_MAX_FILES, "-c", why))
            return false;
        options->files[options->file_count++] = optarg;
        return true;
    case COMMUNITY:
        options->community = move_secret(optarg, &options->community_copy);
        return true;
    case FETCH_COMMUNITY:
        options->fetch_community = move_secret(optarg, &options->fetch_community_copy);
        return true;
    case NO_FETCH:
        options->no_fetch = true;
        return true;
    default:
        options->json = true;
        return true;
    }
}

static enum traps_verdict refuse(struct phrase why)
{
    fprintf(stderr, "gmplsctl traps: %s\nTry \"gmplsctl traps --help\".\n", why.text);
    return TRAPS_WRONG_USAGE;
}

/* Looks where posix_spawnp will. */
static bool program_exists(const char *name)
{
    const char *folders = getenv("PATH");
    char path[PATH_MAX];

    if (strchr(name, '/'))
        return access(name, X_OK) == 0;
    for (folders = folders ? folders : "/bin:/usr/bin";; folders++) {
        const int length = (int)strcspn(folders, ":");

        snprintf(path, sizeof path, "%.*s%s%s", length, folders, length ? "/" : "", name);
        if (*name && access(path, X_OK) == 0)
            return true;
        folders += length;
        if (!*folders)
            return false;
    }
}

enum traps_verdict traps_options_read(int argc, char **argv, struct traps_options *options)
{
    struct phrase why;

    options->listen = (struct snmp_endpoint){address_from_ipv4(0x7f000001), 1162};
    options->hook = (struct hook_settings){.jobs = 1, .timeout = 30 * SECOND};
    optind = 0;
    for (int option;
         (option = next_option(argc, argv, "+:c:h", long_options, &why)) != OPTIONS_END;) {
        if (option == 'h') {
            fputs(help, stdout);
            return TRAPS_HELP_GIVEN;
        }
        if (option == OPTION_MISTAKE)
            return refuse(why);
        if (option == EXEC) {
            /* It may have been given as --exec=PROGRAM. */
            argv[optind - 1] = optarg;
            options->hook.argv = &argv[optind - 1];
            break;
        }
        if (!take(options, option, &why))
            return refuse(why);
    }
    if (options->hook.argv && !program_exists(options->hook.argv[0]))
        return refuse(phrase("--exec finds no program %s to run; no shell reads it, so give its "
                             "arguments as separate words",
                             quoted(options->hook.argv[0]).text));
    if (!options->hook.argv && optind < argc)
        return refuse(phrase("%s is not an option", quoted(argv[optind]).text));
    if (!options->fetch_community)
        options->fetch_community = options->community;
    if (options->agent_count && !options->fetch_community)
        return refuse(phrase("--fetch needs the agent's read community; add --fetch-community"));
    return TRAPS_RUN;
}
