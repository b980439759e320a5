#include "tests/bench/generator/roles.h"

#include <arpa/inet.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_USAGE = 2, MOST = 10000000 };

static _Noreturn void usage(void)
{
    errx(EXIT_USAGE,
         "usage, in a network namespace with no way out:\n"
         "  head [-R] [-v VIA] [-p PAUSE_US] [-r REFRESH_S] [-n PERIODS] LOCAL TAIL COUNT WINDOW\n"
         "  floor LOCAL SECONDS\n"
         "  relay TOWARDS_HEAD TOWARDS_TAIL HEAD SECONDS");
}

static in_addr_t address(const char *text)
{
    struct in_addr parsed;

    if (inet_pton(AF_INET, text, &parsed) != 1)
        usage();
    return parsed.s_addr;
}

static uint32_t number(const char *text)
{
    char *end;
    const unsigned long parsed = strtoul(text, &end, 10);

    if (*end || parsed == 0 || parsed > MOST)
        usage();
    return (uint32_t)parsed;
}

static int run_head(int argc, char **argv)
{
    struct head_plan plan = {.refresh = 600 * SECOND};

    for (int option; (option = getopt(argc, argv, "Rv:p:r:n:")) != -1;) {
        if (option == 'R')
            plan.records = true;
        else if (option == 'v')
            plan.via = address(optarg);
        else if (option == 'p')
            plan.pause = number(optarg);
        else if (option == 'r')
            plan.refresh = number(optarg) * SECOND;
        else if (option == 'n')
            plan.periods = number(optarg);
        else
            usage();
    }
    if (argc - optind != 4)
        usage();
    plan.local = address(argv[optind]);
    plan.tail = address(argv[optind + 1]);
    plan.count = number(argv[optind + 2]);
    plan.window = number(argv[optind + 3]);
    return play_head(&plan);
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "head") == 0)
        return run_head(argc - 1, argv + 1);
    if (argc == 4 && strcmp(argv[1], "floor") == 0)
        return play_floor(address(argv[2]), number(argv[3]) * SECOND);
    if (argc == 6 && strcmp(argv[1], "relay") == 0)
        return play_relay(address(argv[2]), address(argv[3]), address(argv[4]),
                          number(argv[5]) * SECOND);
    usage();
}
