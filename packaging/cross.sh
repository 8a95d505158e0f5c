# shellcheck shell=bash disable=SC2034
# What the Windows and macOS builds share. Source it from the root of the checkout.
profile=${CIE_PROFILE:-release}
dist=${CIE_DIST:-$PWD/dist}
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)

built_for() {
    echo "${CIE_CROSS_TARGET_DIR:-$PWD/target/cross}/$1/${profile/#dev/debug}"
}

# Microsoft's loader comes inside the webview2-com-sys crate. Older builds may have left copies.
webview2_loader() {
    find "$(built_for x86_64-pc-windows-gnu)/build" -path '*/webview2-com-sys-*/x64/WebView2Loader.dll' \
        -printf '%T@ %p\n' | sort -n | tail -n 1 | cut -d ' ' -f 2-
}
