#!/bin/sh
# Installs gfortran with the system's package manager, unless a Fortran compiler is at hand.
set -eu
have() { command -v "$1" >/dev/null 2>&1; }

if have "${FC:-gfortran}"; then exit 0; fi
if [ -n "${FC:-}" ]; then
    echo "FC names '$FC', which is not on the PATH. Install it, or unset FC to use gfortran." >&2
    exit 1
fi

give_up() {
    echo "Cannot install gfortran: $1" >&2
    echo "Install it yourself (with no root: conda install -c conda-forge gfortran), or name another" >&2
    echo "Fortran 2018 compiler in FC. Then run make again." >&2
    exit 1
}

if have apt-get; then install="apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y gfortran"
elif have dnf; then install="dnf install -y gcc-gfortran"
elif have yum; then install="yum install -y gcc-gfortran"
elif have zypper; then install="zypper --non-interactive install gcc-fortran"
elif have pacman; then install="pacman -S --noconfirm gcc-fortran"
elif have apk; then install="apk add gfortran"
elif have brew; then install="brew install gcc"
else give_up "no known package manager was found."
fi

as_root=""
if [ "$(id -u)" -ne 0 ] && [ "${install%% *}" != brew ]; then
    have sudo || give_up "it takes root, and there is no sudo. Ask an administrator to run: $install"
    as_root="sudo"
fi

echo "gfortran is missing. Installing it now with: $as_root $install"
$as_root sh -c "$install" || give_up "that command failed."
have gfortran || give_up "it is still not on the PATH."
