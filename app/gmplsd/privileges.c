#include "app/gmplsd/privileges.h"

#include "app/places.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <pwd.h>
#include <string.h>
#include <sys/capability.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Raw sockets, their buffers, port 161, and emptying the bounding set afterwards. */
static const cap_value_t for_starting[] = {CAP_NET_RAW, CAP_NET_ADMIN, CAP_NET_BIND_SERVICE,
                                           CAP_SETPCAP};

/*
 * A reload may move the agent to a low port. And root is expected to go on reading the files,
 * using the state directory and reaching the switch, whoever owns them; --user ends that.
 */
static const cap_value_t for_running[] = {CAP_NET_BIND_SERVICE, CAP_DAC_OVERRIDE};

static bool is_held(cap_t capabilities, cap_value_t capability, cap_flag_t set)
{
    cap_flag_value_t value;

    return cap_get_flag(capabilities, capability, set, &value) == 0 && value == CAP_SET;
}

/* Those of them that the process has become its only capabilities. False, with errno. */
static bool keep_only(const cap_value_t *wanted, size_t count)
{
    cap_t held = cap_get_proc();
    cap_t kept = cap_init();
    bool done = held && kept;

    for (size_t i = 0; done && i < count; i++)
        if (is_held(held, wanted[i], CAP_PERMITTED))
            done = cap_set_flag(kept, CAP_PERMITTED, 1, &wanted[i], CAP_SET) == 0 &&
                   cap_set_flag(kept, CAP_EFFECTIVE, 1, &wanted[i], CAP_SET) == 0;
    done = done && cap_set_proc(kept) == 0;
    const int error = errno;

    cap_free(held);
    cap_free(kept);
    errno = error;
    return done;
}

/* That takes CAP_SETPCAP. Without it, no_new_privs still keeps the set from being drawn on. */
static bool empty_bounding_set(void)
{
    for (cap_value_t capability = 0; capability < (cap_value_t)cap_max_bits(); capability++)
        if (cap_drop_bound(capability) != 0)
            return errno == EPERM;
    return true;
}

/* The ambient set goes with the inheritable one, which keep_only empties. */
bool privileges_give_up(struct phrase *why)
{
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && empty_bounding_set() &&
        keep_only(for_running, COUNT_OF(for_running)))
        return true;
    *why =
        phrase("cannot give up privileges: %s; let gmplsd call prctl and capset", strerror(errno));
    return false;
}

/* Whoever needs the folder reports a failure, and says what to do. */
static void hand_over(const char *path, const struct passwd *user)
{
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);

    if (folder >= 0) {
        const int ignored = fchown(folder, user->pw_uid, user->pw_gid);
        (void)ignored;
        close(folder);
    }
}

/* Their parents are root's. A state directory that is there already keeps its owner. */
static void make_folders(const struct options *options, const struct passwd *user)
{
    char socket_folder[] = DEFAULT_SOCKET;

    if (options->state_folder && mkdir(options->state_folder, 0700) == 0)
        hand_over(options->state_folder, user);
    if (!options->socket) {
        mkdir(dirname(socket_folder), 0755);
        hand_over(socket_folder, user);
    }
}

/* A change of user clears the signal by which a parent may have tied our life to its own. */
static bool switch_to(const struct passwd *user)
{
    int death_signal = 0;

    return prctl(PR_GET_PDEATHSIG, &death_signal) == 0 &&
           initgroups(user->pw_name, user->pw_gid) == 0 && setgid(user->pw_gid) == 0 &&
           cap_setuid(user->pw_uid) == 0 && prctl(PR_SET_PDEATHSIG, death_signal) == 0;
}

static void warn_of_unreadable_files(const struct options *options, struct logger *logger)
{
    for (size_t i = 0; i < options->file_count && options->log_level >= LEVEL_WARNING; i++)
        if (access(options->files[i], R_OK) != 0)
            logger_write(logger, LEVEL_WARNING,
                         phrase("a reload will fail until user %s may read %s", options->user,
                                options->files[i])
                             .text);
}

static bool can_use_state(const struct options *options, struct phrase *why)
{
    const char *folder = options->state_folder;

    if (!folder || access(folder, R_OK | W_OK | X_OK) == 0 || errno != EACCES)
        return true;
    *why = phrase("user %s may not use %s; hand it over with `chown -R %s`", options->user, folder,
                  options->user);
    return false;
}

bool privileges_become_user(const struct options *options, struct logger *logger,
                            struct phrase *why)
{
    const struct passwd *user = getpwnam(options->user);

    if (!user) {
        *why = phrase("there is no user \"%s\"; make one with `useradd --system`", options->user);
        return false;
    }
    if (user->pw_uid == getuid() && user->pw_uid == geteuid())
        return true;
    make_folders(options, user);
    if (!switch_to(user) || !keep_only(for_starting, COUNT_OF(for_starting))) {
        *why = phrase("cannot become user %s: %s; start as root, or leave out --user",
                      options->user, strerror(errno));
        return false;
    }
    warn_of_unreadable_files(options, logger);
    return can_use_state(options, why);
}
