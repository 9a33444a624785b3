#!/bin/sh
# Uses the library from outside the checkout, from C, C++ and Fortran, shared and static.
# Usage: consume.sh archive|subproject|pip SOURCE_ROOT VERSION PYTHON
set -eu
way=$1 source=$2 version=$3 python=$4
soname=libodelet.so.${version%%.*}

skip() {
    echo "Skipped: $1"
    exit 77
}

fail() {
    echo "$1" >&2
    exit 1
}

needed_by() {
    readelf --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'
}

# check_programs DIRECTORY shared|static
check_programs() {
    for program in "$1/from_c" "$1/from_cpp"; do
        "$program"
        linkage=static
        if needed_by "$program" | grep -qxF "$soname"; then linkage=shared; fi
        [ "$linkage" = "$2" ] || fail "$program is linked $linkage, not $2"
    done
}

# A repository of the work tree as it stands, so that uncommitted changes are tested too.
snapshot() {
    git init --quiet odelet
    git -C odelet --work-tree="$source" add --all
    git -C odelet -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
        commit --quiet --no-verify --message=Snapshot
    git -C odelet checkout --quiet .
}

install_from_archive() {
    meson setup -Dtests=disabled dist odelet
    meson dist -C dist --no-tests --formats gztar
    tar -xzf "dist/meson-dist/odelet-$version.tar.gz"
    meson setup --prefix "$PWD/prefix" --libdir lib release "odelet-$version"
    grep -q -e ' -O[23] ' release/compile_commands.json || fail "the default build is not optimised"
    if grep -q /tests/ release/compile_commands.json; then fail "a plain build has the tests"; fi
    meson install -C release
    rm -rf odelet "odelet-$version" dist release
}

check_shared_library() {
    library=prefix/lib/libodelet.so
    readelf --dynamic $library | grep -qF "soname: [$soname]" || fail "the soname is not $soname"

    echo '#include <odelet.h>' | cc -E -P -Iprefix/include - |
        grep -o 'odelet_[a-z_]*([^*]' | sed 's/(.$//' | sort -u >declared
    nm --dynamic --defined-only --just-symbols $library | sort -u >exported
    diff declared exported || fail "the exports (>) differ from the header (<)"

    if needed_by $library | grep -Ev '^(lib(lapack|blas|openblas|amd|m|mvec|pthread|c)\.so|ld-linux)'; then
        fail "the library links more than LAPACK, AMD, libm (with libmvec) and threads"
    fi
}

# Hidden names in an archive can still clash with the program's, so the internal ones start odl_.
check_static_library() {
    nm --extern-only --defined-only --just-symbols prefix/lib/libodelet.a >archived
    if grep -Ev '^(odelet|odl)_|^$|:$' archived; then
        fail "the static library defines names without a prefix"
    fi
}

# compile_through_pkg_config DIRECTORY [PKG_CONFIG_OPTION]
compile_through_pkg_config() {
    directory=$1
    shift
    mkdir "$directory"
    # shellcheck disable=SC2046 # one word a flag
    set -- -Wall -Wextra -Wpedantic -Werror consumer/consumer.c \
        $(pkg-config "$@" --cflags --libs "odelet = $version")
    cc -std=c11 -o "$directory/from_c" "$@"
    c++ -std=c++11 -x c++ -o "$directory/from_cpp" "$@"
}

compile_through_cmake() {
    for target in odelet static; do
        cmake -S consumer -B "cmake-$target" -DCMAKE_PREFIX_PATH="$PWD/moved" -DODELET_TARGET=$target
        cmake --build "cmake-$target"
    done
    check_programs cmake-odelet shared
    check_programs cmake-static static
}

compile_fortran() {
    sed -n '/^module/,/^end program/p' "$source/docs/fortran.md" >first.f90
    for program in consumer/consumer.f90 first.f90; do
        # shellcheck disable=SC2046 # one word a flag
        gfortran -std=f2018 -o from_fortran $program $(pkg-config --cflags --libs odelet-fortran)
        ./from_fortran
    done
    sed -En 's/^ *(function|subroutine) (odelet_[a-z_]*).*/\2/p' prefix/include/odelet/odelet.f90 >bound
    if grep -vxFf bound declared; then fail "the Fortran module lacks these calls"; fi
}

archive() {
    install_from_archive
    mv prefix moved
    compile_through_cmake
    mv moved prefix
    export PKG_CONFIG_PATH="$PWD/prefix/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}"
    export LD_LIBRARY_PATH="$PWD/prefix/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
    check_shared_library
    compile_through_pkg_config shared
    check_programs shared shared
    compile_fortran

    # An archive of LAPACK needs libm after it.
    pkg-config --static --libs odelet | sed 's/ -lm\b.*/ -lm/' | grep -Eq 'l(apack|openblas).* -lm' ||
        fail "odelet.pc does not list LAPACK before -lm"
    rm prefix/lib/libodelet.so*
    compile_through_pkg_config static --static
    check_programs static static
    check_static_library
}

subproject() {
    mkdir consumer/subprojects
    cat >consumer/subprojects/odelet.wrap <<END
[wrap-git]
url = file://$PWD/odelet
revision = HEAD

[provide]
dependency_names = odelet
END
    for kind in shared static; do
        meson setup --force-fallback-for=odelet --default-library=$kind $kind consumer
        ninja -C $kind
        check_programs $kind $kind
    done
}

# install_with_pip PIP_ARGUMENT...
install_with_pip() {
    venv/bin/pip uninstall --quiet --yes odelet
    venv/bin/pip install --quiet --no-cache-dir "$@"
    venv/bin/python -I consumer/consumer.py "$version"
    if needed_by venv/lib/*/site-packages/odelet/_core.*.so | grep -E 'lapack|blas|odelet'; then
        fail "the Python package needs a library of the system"
    fi
}

# The checkout gets the default build. The others only show that they are whole, and so are quick.
pip() {
    export PIP_DISABLE_PIP_VERSION_CHECK=1
    unset PYTHONPATH
    quick=setup-args=-Doptimization=0
    "$python" -m venv venv
    install_with_pip ./odelet
    install_with_pip --config-settings=$quick "git+file://$PWD/odelet"
    "$("$source/tests/python/venv.sh" "$python")/bin/python" -m build -C$quick --outdir dist odelet
    rm -rf odelet
    install_with_pip dist/*.whl
    install_with_pip --config-settings=$quick dist/*.tar.gz
}

[ -e "$source/.git" ] || skip "the source is not a git checkout"
for tool in git cc c++ cmake gfortran pkg-config readelf nm; do
    command -v $tool >/dev/null || skip "$tool is not installed"
done

# A git hook that runs the tests would otherwise lend its repository to the commands below.
# shellcheck disable=SC2046 # one word a variable
unset $(git rev-parse --local-env-vars)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -R "$source/tests/packaging/consumer" .
snapshot
"$way"
