# shellcheck shell=bash
# Completion for gmplsd, gmplsctl, gmpls-lab and gmpls-fabric. Commands and options come from their
# --help, and names from the daemon that the command line means.

_gmpls_tunnel_keys='admin-flags admin-status avoid bandwidth bidirectional description encoding
    exclude exclude-colors holding-priority hop-limit id include-all-colors include-any-colors
    is-interface notify path path-computation paths payload pinned protection record-labels
    record-route recovery reoptimize restore revert setup-priority signal style switching to
    unnumbered wait-to-restore width'

# Offers those lines of standard input that begin with the word. A name may come from the network,
# so it is quoted, and never given to compgen -W, which would expand it.
_gmpls_offer() {
    local line

    while IFS= read -r line; do
        [[ -n $line ]] && printf -v line %q "$line"
        [[ -n $line && $line == "$word"* ]] && COMPREPLY+=("$line")
    done
}

_gmpls_offer_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -f -- "$word")
}

# The options in the help on standard input, a line each, with the word for any value after a space.
_gmpls_options() {
    grep '^  -' | sed -E 's/^  //; s/  .*//; s/^(-[a-z]), (--[a-z-]+)(.*)/\1\3, \2\3/' |
        sed 's/, /\n/g' | grep -oE '^--?[a-z][a-z-]*( [A-Z]+)?'
}

_gmpls_commands() {
    sed -nE '/^Options:/q; s/^  ([a-z]+( [a-z]+)?) .*/\1/p'
}

# _gmpls_names KEY COMMAND...: that key of each line of JSON which the command prints.
_gmpls_names() {
    "${@:2}" 2>/dev/null | sed -nE 's/^\{ ?"'"$1"'": ?"([^"\\]*)".*/\1/p'
}

_gmpls_lab_nodes() {
    _gmpls_names name gmpls-lab --json status
}

# The value of the option before the word, whose help calls it $1.
_gmpls_offer_value() {
    case $previous:$1 in
    *:FILE | *:DIR | *:FOLDER | *:PATH) _gmpls_offer_files ;;
    *:LEVEL) _gmpls_offer < <(printf '%s\n' error warning info debug) ;;
    --user:*) _gmpls_offer < <(compgen -u) ;;
    -i:* | --interface:*) _gmpls_offer < <(ls /sys/class/net) ;;
    --node:*) _gmpls_offer < <(_gmpls_lab_nodes) ;;
    esac
}

# What follows the whole command $1, after $2 arguments.
_gmpls_offer_argument() {
    local ask=("$program" "${target[@]}" --json)

    case $1:$2 in
    'tunnel add:0' | 'tunnel forget:'* | route:[01]) ;;
    'show tunnel:0' | 'tunnel '*:0) _gmpls_offer < <(_gmpls_names name "${ask[@]}" show tunnels) ;;
    'show links:0' | 'show spectrum:0' | 'link '*:0)
        _gmpls_offer < <(_gmpls_names name "${ask[@]}" show links)
        ;;
    'tunnel add:'* | 'tunnel set:'* | route:*)
        _gmpls_offer < <(tr -s ' ' '\n' <<<"$_gmpls_tunnel_keys")
        ;;
    mib:0) _gmpls_offer < <(_gmpls_names table "${ask[@]}" mib) ;;
    log:0) _gmpls_offer_value LEVEL ;;
    exec:0) _gmpls_offer < <(_gmpls_lab_nodes) ;;
    exec:1) _gmpls_offer < <(compgen -c -- "$word") ;;
    'capture start:0' | decode:0 | up:* | sim:* | probe:* | replay:* | exec:*) _gmpls_offer_files ;;
    esac
}

# Sorts the words before the cursor into `command`, `arguments` and `target`, and sets `value` if the
# last is an option that needs one.
_gmpls_read_line() {
    local each option

    for each in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -n $value && $each == = ]]; then
            continue
        elif [[ -n $value ]]; then
            [[ $option == --node || $option == --socket ]] && target=("$option" "$each")
            value=
        elif [[ $each == -* ]]; then
            option=$each previous=$each
            value=$(awk -v option="$each" '$1 == option {print $2; exit}' <<<"$options")
        elif grep -qxF -- "$command" <<<"$commands"; then
            arguments=$((arguments + 1))
        else
            command+=${command:+ }$each
            case $command in
            decode | traps | sim | probe | replay)
                options=$("$program" "$command" --help | _gmpls_options)
                ;;
            esac
        fi
    done
}

_gmpls() {
    local program=${1/#\~/$HOME} word=$2 previous='' command='' arguments=0 target=() value=''
    local help options commands

    COMPREPLY=()
    help=$("$program" --help 2>/dev/null) || return
    options=$(_gmpls_options <<<"$help")
    commands=$(_gmpls_commands <<<"$help")
    _gmpls_read_line
    if [[ -n $value ]]; then
        _gmpls_offer_value "$value"
    elif [[ $word == -* || -z $commands ]]; then
        _gmpls_offer < <(cut -d ' ' -f 1 <<<"$options")
    elif grep -qxF -- "$command" <<<"$commands"; then
        _gmpls_offer_argument "$command" "$arguments"
    else
        _gmpls_offer < <(awk -v first="$command" 'first == "" {print $1} $1 == first {print $2}' \
            <<<"$commands" | sort -u)
    fi
    return 0
}

complete -F _gmpls gmplsd gmplsctl gmpls-lab gmpls-fabric
