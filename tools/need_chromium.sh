#!/bin/sh
# Installs Debian's Chromium for the browser tests, unless one is there already.
set -e
command -v chromium >/dev/null && exit 0
if ! command -v apt-get >/dev/null; then
    echo "The browser tests need a program called chromium on the PATH." >&2
    exit 1
fi
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium >/dev/null
