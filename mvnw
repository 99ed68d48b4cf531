#!/bin/sh
# Runs the installed Maven if it is new enough, and otherwise the pinned release of .mvn/maven.properties.
set -eu

setting() { sed -n "s/^$1=//p" "$(dirname "$0")/.mvn/maven.properties" | tr -d '\r'; }
fail() { echo "mvnw: $1" >&2; exit 1; }

minimum=$(setting minimum)
installed=$(mvn -B -v 2>/dev/null | sed -n 's/.*Apache Maven \([0-9][0-9.]*\).*/\1/p')
oldest=$(printf '%s\n' "$minimum" "$installed" | sort -t. -k1,1n -k2,2n -k3,3n | head -n 1)
if [ -n "$installed" ] && [ "$oldest" = "$minimum" ]; then
    exec mvn "$@"
fi

version=$(setting version)
cache="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper"
maven="$cache/apache-maven-$version"
if [ ! -x "$maven/bin/mvn" ]; then
    url="${MVNW_ARCHIVE:-https://archive.apache.org/dist/maven/maven-3}/$version/binaries/apache-maven-$version-bin.tar.gz"
    mkdir -p "$cache"
    download=$(mktemp -d "$cache/download.XXXXXX")
    trap 'rm -rf "$download"' EXIT
    echo "mvnw: downloading Maven $version" >&2
    if command -v curl >/dev/null; then
        curl -fsSL -o "$download/maven.tar.gz" "$url"
    else
        wget -q -O "$download/maven.tar.gz" "$url"
    fi || fail "could not download $url; install Maven $minimum or newer"
    sum=$({ sha512sum 2>/dev/null || shasum -a 512; } <"$download/maven.tar.gz" | cut -d' ' -f1)
    [ "$sum" = "$(setting sha512)" ] || fail "$url does not have the pinned SHA-512"
    tar -xzf "$download/maven.tar.gz" -C "$download"
    mv "$download/apache-maven-$version" "$cache/"
    rm -rf "$download"
fi
exec "$maven/bin/mvn" "$@"
