# The compiler and emulator for `run`.

readonly TARGET=thumbv6m-none-eabi
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}

# install ADVICE PACKAGE..
install() {
    if ((EUID != 0)) || ! command -v apt-get >/dev/null; then
        echo "$1, or on Debian: apt-get install --no-install-recommends ${*:2}" >&2
        exit 1
    fi
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}"
}

# Without the target, Debian's compiler builds `core` from source, and the usual toolchain lends its linker.
find_tools() {
    command -v qemu-system-arm >/dev/null || install "Install qemu-system-arm" qemu-system-arm
    command -v nm size >/dev/null || install "Install binutils" binutils
    cargo=(cargo) chip_flags=()
    if compgen -G "$(rustc --print target-libdir --target $TARGET)/libcore-*" >/dev/null; then
        return
    fi
    if ! [[ -x /usr/bin/cargo && -d $(/usr/bin/rustc --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library ]]; then
        install "Run \`rustup target add $TARGET\`" rustc-web cargo-web rust-web-src
    fi
    local linker
    linker=$(rustc --print target-libdir)/../bin/rust-lld
    cargo=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 "CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER=$linker" /usr/bin/cargo)
    chip_flags=(-Zbuild-std=core)
}

cargo_for_chip() { "${cargo[@]}" "$@" --release --target $TARGET "${chip_flags[@]}"; }

# The release profile shares the macros that are built for the chip. Nothing here needs to be fast.
cargo_for_desktop() { "${cargo[@]}" "$@" --release --config profile.release.opt-level=0; }
