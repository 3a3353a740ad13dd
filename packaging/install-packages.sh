#!/bin/sh
# Usage: install-packages.sh [build|test|ci]
# Installs the Debian or Ubuntu packages that are missing for a purpose. Each purpose includes those before it.
set -eu

build="make gcc libc6-dev libtcc-dev libtree-sitter-dev libutf8proc-dev libcjson-dev libgmp-dev libyaml-dev zlib1g-dev
    libcurl4 ca-certificates libpcre2-8-0 libsqlite3-0 tzdata"
test="$build g++ python3 git clang libclang-rt-dev gdb dpkg-dev groff-base zsh fish openssl neovim libedit2"
ci="$test clang-format clang-tidy python3-venv lua-check shellcheck lld binaryen wasi-libc libclang-rt-dev-wasm32
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user musl-tools gcc-mingw-w64-x86-64 wine wine64"
command -v go > /dev/null || test="$test golang-go" ci="$ci golang-go"
command -v npm > /dev/null || test="$test nodejs npm" ci="$ci nodejs npm"

case ${1:-build} in
build) wanted=$build ;;
test) wanted=$test ;;
ci) wanted=$ci ;;
*) echo "usage: $0 [build|test|ci]" >&2 && exit 2 ;;
esac

missing=
for package in $wanted; do
    dpkg-query --show --showformat='${Status}' "$package" 2> /dev/null | grep -q 'ok installed' ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root apt-get update
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends $missing
