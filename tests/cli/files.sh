# shellcheck shell=sh
# Models as people save them, in any locale. installed.sh runs this.

spring=${models:?}/spring.ode
run 0 solve "$spring" --to 3
header "x,höhe,höhe'"
every_row 'near(y, exp(-x) * cos(2 * x), 1e-8)'
mv out clean

same_table() {
    run 0 solve "$@" --to 3
    cmp out clean || fail "the table differs from that of the clean file"
}

same_table <"$spring"
same_table - <"$spring"
cp "$spring" "mu=1 copy.ode"
same_table "mu=1 copy.ode"
grep -v '^µ' "$spring" >part.ode
same_table part.ode "µ = 1"

same_table part.ode "μ = 1" # the Greek letter, where the file has the micro sign
{ cat "$spring" && printf '\n# 20 \260C\n'; } >mixed.ode
same_table mixed.ode
for mu in µ μ; do
    run 0 solve "µ' = -1; μ(0) = 1" --to 2 --non-negative $mu
    last_row 'y == 0'
done

tab=$(printf '\t') return=$(printf '\r')
sed "s/ /$tab/g; s/\$/$return/" "$spring" >windows.ode
for encoding in UTF-8 UTF-16LE UTF-16BE WINDOWS-1252; do
    iconv -f UTF-8 -t $encoding windows.ode >saved.ode
    same_table saved.ode
done
for encoding in UTF-8 UTF-16LE UTF-16BE; do
    printf '\357\273\277' | cat - windows.ode | iconv -f UTF-8 -t $encoding >saved.ode
    same_table saved.ode
done

printf 'k = 2\n\ny(0) = 0,5\ndy/dt = -k*y\n' >comma.ode
refused 'comma.ode, line 3: this looks like a decimal comma' solve comma.ode --to 1
same "$(sed 1d err)" "  y(0) = 0,5
          ^"
refused 'cannot read absent.ode' solve absent.ode --to 1
has err 'a statement needs an ='
refused 'at most 32 MiB' solve --to 1 </dev/zero
printf "par a=1\ninit y=1\ny'=-a*y\n@ total=10\ndone\n" >xpp.ode
refused XPPAUT solve xpp.ode --to 1
refused 'cannot read .' solve . --to 1
refused 'no equation' solve --to 1 </dev/null
refused 'at most 32 MiB' solve /dev/zero --to 1

localedef -i de_DE -f UTF-8 "$PWD/de_DE.UTF-8" || skip "no German locale can be built"
export LOCPATH="$PWD" LC_ALL=de_DE.UTF-8
same "$(locale decimal_point)" ,
same_table "$spring"
