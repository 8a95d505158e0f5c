# shellcheck shell=bash disable=SC2034
# What the Windows and macOS builds share. Source it from the root of the checkout.
profile=${CIE_PROFILE:-release}
dist=${CIE_DIST:-$PWD/dist}
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)

built_for() {
    echo "${CIE_CROSS_TARGET_DIR:-$PWD/target/cross}/$1/${profile/#dev/debug}"
}
