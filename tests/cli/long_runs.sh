# shellcheck shell=sh
# Streaming, Ctrl-C and the progress bar. installed.sh runs this. The run would take days, so each
# check waits for what it wants to see and then interrupts it.

cat >endless <<END
echo \$\$ >pid
exec '${odelet:?}' solve "y'' = -y" "y(0) = 0" "y'(0) = 1" "end = 1e13" \\
    --to end --at 1..3 --max-evals 1e15 "\$@"
END

# wait_for FILE PATTERN
wait_for() {
    until grep -qs "$2" "$1"; do
        kill -0 $! || fail "the run ended before $1 had $2"
        sleep 0.1
    done
}

interrupt_after() {
    wait_for "$@"
    kill -INT "$(cat pid)"
    status=0
    wait $! || status=$?
}

sh endless >out 2>err &
interrupt_after out '^3,'
same $status 130
first_column '1 2 3'
every_row 'near(y, sin(x), 1e-8)'
same "$(cat err)" 'odelet: interrupted'

# A sweep streams its first curve, and Ctrl-C stops every thread.
: >out
sh endless --sweep "end = 1e13, 2e13, 3e13" >out 2>err &
interrupt_after out '^3,'
same $status 130
every_row "near(y, sin(x), 1e-8) && (NR > 4 || \$5 == 1)"

# The first Ctrl-C goes on to the plot, and a second ends the command and a gnuplot that hangs.
mkdir hanging
cat >hanging/gnuplot <<END
#!/bin/sh
echo \$\$ >gnuplot_pid
cp "\$2" drawn
exec sleep 1000
END
chmod +x hanging/gnuplot
: >out
PATH=$PWD/hanging:$PATH sh endless --sweep "end = 3, 1e13" --plot y.svg >out 2>err &
wait_for out '^3,'
kill -INT "$(cat pid)"
sleep 0.5 # two signals at once count as one
interrupt_after drawn '^plot'
same $status 130
has drawn 'title "end = 3"'
if kill -0 "$(cat gnuplot_pid)" 2>/dev/null; then fail "gnuplot was left running"; fi

script --version 2>/dev/null | grep -q util-linux || skip "util-linux's script provides the terminal"
: >out
script --quiet --flush --command 'sh endless >out' screen </dev/null >/dev/null &
interrupt_after screen '\[\.*\]  *0%  x = '
first_column '1 2 3'
has screen "$(printf '\r\033[Kodelet: interrupted')"
