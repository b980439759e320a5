#!/usr/bin/env bash
# build.sh BUILD OUTPUT: packs a finished CMake build as a .deb in OUTPUT, and prints its path.
set -euo pipefail
umask 022

here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
build=$(realpath "$1")
output=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/gmplsd

# The project has no address of its own, so a package is in the care of whoever built it.
builder() {
    local user

    user=$(id -un)
    echo "${DEBFULLNAME:-$user} <${DEBEMAIL:-$user@localhost}>"
}

stage() {
    local program completions=$root/usr/share/bash-completion/completions

    DESTDIR=$root cmake --install "$build" --prefix /usr >/dev/null
    strip --remove-section=.comment --strip-unneeded "$root"/usr/bin/* "$root"/usr/lib/*/libgmpls.so.*.*
    for program in gmplsctl gmpls-lab gmpls-fabric; do
        ln -sf gmplsd "$completions/$program"
    done
    install -D -m 644 "$here/../default" "$root/etc/default/gmplsd"
    install -d "$root/etc/gmplsd"
    install -D -m 644 "$here/lintian-overrides" "$root/usr/share/lintian/overrides/gmplsd"
    printf 'gmplsd (%s) unstable; urgency=medium\n\n  * Built from source.\n\n -- %s  %s\n' \
        "$version" "$(builder)" "$(date -R -d "@${SOURCE_DATE_EPOCH:-$EPOCHSECONDS}")" \
        >"$root/usr/share/doc/gmplsd/changelog"
    gzip -9n "$root"/usr/share/man/*/* "$root/usr/share/doc/gmplsd/changelog"
}

describe() {
    install -d "$root/DEBIAN"
    install "$here"/{postinst,prerm,postrm} "$root/DEBIAN"
    echo /etc/default/gmplsd >"$root/DEBIAN/conffiles"
    echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
    echo "libgmpls 0 gmplsd (>= $version)" >"$root/DEBIAN/shlibs"
    (cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

    # The tools of dpkg-dev expect to be in a source package.
    cd "$work"
    printf 'Source: gmplsd\nMaintainer: %s\n\nArchitecture: any\n' "$(builder)" |
        cat - "$here/control" >debian/control
    zcat "$root/usr/share/doc/gmplsd/changelog.gz" >debian/changelog
    dpkg-shlibdeps "$root"/usr/bin/* "$root"/usr/lib/*/libgmpls.so.*.*
    dpkg-gencontrol -P"$root"
}

version=$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$build/CMakeCache.txt")
package=$output/gmplsd_${version}_$(dpkg --print-architecture).deb
stage
describe
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "$package"
