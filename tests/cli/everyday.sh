# shellcheck shell=sh
# Everyday problems, by the kind of trouble in them. installed.sh runs this. The values are from
# closed forms, mpmath, or two of SciPy's methods that agree.

# gives VALUE WITHIN ARGUMENT... checks the last number, and that nothing warns.
gives() {
    value=$1 within=$2
    shift 2
    run 0 "$@"
    calculate "{ last = \$NF } END { exit !near(last, $value, $within) }" out ||
        fail "the last number is not $value"
    [ ! -s err ] || fail "a right answer came with a warning"
}

# A singular start, and a start from rest.
gives 0.5101856408357056 1e-05 solve "y''=-y+sin(3*x); y(0)=0; y'(0)=0" --to 20 --rtol 1e-6 \
    --atol 1e-6 --max-evals 3000 --points 1
gives 0.33333333333333 3e-08 solve "y'=1-2*y/x; y(0)=0" --to 1 --points 1
gives 0.25106114957446 3e-08 solve "y''=exp(-y)-2*y'/x; y(0)=0; y'(0)=0" --to 10 --points 1
gives -0.049787068367864 1e-8 solve "y''=-2*y'/x+2*(.5-1/x)*y; y(0)=1; y'(0)=-1" --to 3

# The edge of f's domain.
gives 0.999999999996 1e-08 solve "a'=(1-a)^1.5; a(0)=0" --to 1e6 --points 1
gives 20.0 2e-06 solve "T'=-(T-20)^1.25; T(0)=100" --to 1e7 --max-evals 100000 --points 1
gives 2.0 2e-07 solve "C'=-C; E'=sqrt(C); C(0)=1; E(0)=0" --to 1000 --points 1
gives 0.0 1e-09 solve "h'=-sqrt(h); h(0)=1" --to 3 --points 1
gives 5.9593250544105e-22 1e-10 solve "y'=exp(-t)-1e4*y^0.7; y(0)=0" --to 25 --points 1
gives 1 1e-08 solve "h'=if(t>5,1,0)-sqrt(h); h(0)=1" --to 100 --points 1
gives 2 2e-07 solve "a'=-sqrt(a); b'=sqrt(a)-sqrt(b); c'=sqrt(b); a(0)=1; b(0)=1; c(0)=0" --to 20 \
    --points 1
gives 1 1e-09 solve "y'=sqrt(1-y^2); y(0)=0" --to 3 --points 1
gives 0.99999999236857 1e-08 solve "a'=(1-a)^2.5; a(0)=0" --to 1e12 --points 1

# An event at an infinite slope, and one that never happens.
gives 0.66666666666667 7e-08 solve "h'=-1/sqrt(h); s'=1; h(0)=1; s(0)=0" --until "h=0" --points 1
gives 1.1107207345396 1e-07 solve "r''=-1/r^2; s'=1; r(0)=1; r'(0)=0; s(0)=0" --until "r=0" \
    --points 1
gives 200 2e-07 solve "y'=-y; z'=1; y(0)=1; z(0)=0" --to 200 --until "y<0" --points 1
gives 200 2e-07 solve "y'=-1000*y; z'=1; y(0)=1; z(0)=0" --to 200 --until "y<0" --points 1
gives 0.5 1e-8 solve "y'=-1/y; s'=1; y(0)=1; s(0)=0" --until "y<0" --points 1 --no-check

# A root-like f at rest.
gives 2.06 2e-07 solve "q=sign(a-b)*sqrt(abs(a-b)); a'=-q/2; b'=q/3; a(0)=5; b(0)=0.1" --to 100 \
    --max-evals 200000 --points 1
gives 3 3e-07 solve "p=sign(a-b)*sqrt(abs(a-b))" "q=sign(b-c)*sqrt(abs(b-c))" "a'=-p" "b'=p-q" \
    "c'=q" "a(0)=6" "b(0)=2" "c(0)=1" --to 100 --max-evals 200000 --points 1
gives 4.4567630485762 4e-07 solve "d=5+sin(t)-y; y'=30*sign(d)*sqrt(abs(d)); y(0)=5" --to 10 \
    --points 1
gives 0 1e-09 solve "y'=-sign(y)*sqrt(abs(y)); y(0)=1" --to 50 --max-evals 200000 --points 1

# Very fast transients.
gives 2.4401629361253 2e-07 solve \
    "v'=(1e-12*(exp((if(t<0.001,0,3)-v)/0.0259)-1)-v/1e3)/1e-6; v(0)=0" --to 0.01 --points 1
gives 80.0 8e-06 solve "c'=-exp(T)*c/80; T'=exp(T)*c; c(0)=1; T(0)=0" --to 10 --points 1
gives 200 2e-05 solve "c'=-exp(T)*c/200; T'=exp(T)*c; c(0)=1; T(0)=0" --to 10 --points 1

# A brake at 0.
gives 0.0 1e-09 solve "S'=-10*S/(1e-9+S); S(0)=100" --to 24 --points 1
gives 0 1e-09 solve "A'=-A; C'=A-5*C/(1e-7+C); A(0)=100; C(0)=0" --to 48 --points 1
gives 7 7e-08 solve "S'=-3*S/(1e-12+S); P'=3*S/(1e-12+S); S(0)=7; P(0)=0" --to 24 --points 1
gives 1 1e-3 solve "S'=-S/(1e-12+S); P'=S/(1e-12+S); S(0)=1; P(0)=0" --to 10 --rtol 1e-4

# Growth from below atol.
gives 0.79653050285 8e-07 solve "b=if(t>30&&t<400,0.01,0.4)" "S'=-b*S*I" "I'=b*S*I-0.2*I" \
    "R'=0.2*I" "S(0)=1" "I(0)=1e-6" "R(0)=0" --to 1500 --points 1
gives 1.0 1e-06 solve "y'=y*(1-y); y(0)=1e-20" --to 1e4 --points 1
gives 0.79681213002 8e-07 solve "S'=-0.5*S*I" "E'=0.5*S*I-0.2*E" "I'=0.2*E-0.25*I" "R'=0.25*I" \
    "S(0)=1" "E(0)=0" "I(0)=1e-18" "R(0)=0" --to 5000 --points 1
gives 0.5 5e-07 solve "z'=-1e4*(z-1); y'=y*(1-y); z(0)=0; y(0)=1e-30" --to 69.0775527898 --points \
    1

# Smooth pulses.
gives 323.29674132 3e-05 solve \
    "v'=(1e-12*(exp((325*sin(100*pi*t)-v)/0.0259)-1)-v/1e4)/470e-6; v(0)=0" --to 0.06 --points 1

# Overflow in a tail.
gives 10.0 1e-06 integrate "x^9/(1+x^10)^1.01" 0 inf
gives 25.97575760906732 3e-06 integrate "x^4*exp(x)/(exp(x)-1)^2" 0 1000
gives 1.0006582768034 1e-07 integrate "x^48/(1+x^50)" 0 inf
gives 3.2898681336965 3e-07 integrate "x^2*exp(x)/(exp(x)+1)^2" -1000 1000
gives 27.631021115930 3e-06 integrate "if(x<1e12,1/(1+x),0)" 0 inf

# Cancellation at an end.
gives 0.5996203229953587 6e-08 integrate "(exp(x)-1-x)/x^2" 0 1
gives 0.4863853762353227 5e-08 integrate "(1-cos(x))/x^2" 0 1
gives 5.494959433998355 5e-02 integrate "(1-cos(x))/x^2.9" 0 inf --rtol 1e-2
gives 1.5707963267949 2e-07 integrate "(1-cos(x))/x^2" 0 inf
gives 0.9727707524706454 1e-07 integrate "(1-cos(x))/x^2" -1 1
gives -0.6366197723675814 1e-9 integrate "1/x^2-1/sin(x)^2" 0 pi/2

# Scales far from 1, and tiny legs.
gives 6.493939402266829e+48 6e+41 integrate "x^3/(exp(x/1e12)-1)" 0 inf
gives 2.404113806319e120 2e+113 integrate "x^2/(exp(x/1e40)-1)" 0 inf
gives 5.111951948651156e-283 5e-290 integrate "exp(-x)" 650 inf
gives 2.171738281389827e-300 2e-307 integrate "exp(-x)" 690 inf
gives 0.7408182206817179 7e-08 integrate "exp(-x)" 0.3 inf --stops "0.1+0.2"

# What has no answer is still refused.
run 1 integrate "x^5/sqrt(1+x^12)" 0 inf
has err divergent
run 1 integrate "(exp(x)-1)/x^2" 0 1
has err divergent
run 1 integrate "exp(x)/(1+exp(x))" 0 1000
has err overflows
run 1 integrate "exp(x)/(1+exp(x))" 800 900
has err overflows
run 1 integrate "sqrt(1-x)*exp(-100*x)" 0 2
has err "not finite"
run 1 solve "y'=-1-sqrt(y); y(0)=1" --to 3
has err "not finite"

# A wrong answer gets one warning, and keeps its status and its rows.
run 0 solve "y'=(t-10)*y; y(0)=1" --to 20
has err "odelet: warning: beyond t = 1"
mv out checked
run 0 solve "y'=(t-10)*y; y(0)=1" --to 20 --no-check --stats
same "$(cat out)" "$(cat checked)"
same "$(grep -c warning err || true)" 0
has err "error estimate: unknown"
gives 1 1e-7 solve "y'=(t-10)*y; y(0)=1" --to 20 --atol 0
run 0 solve "x'=10*(y-x); y'=x*(28-z)-y; z'=x*y-8*z/3; x(0)=1; y(0)=1; z(0)=1, 2" --to 100
has err "odelet: warning: curve 2: beyond t = "
same "$(grep -c . err)" 2
gives -0.8928097010248165 1e-7 solve "y''=1e6*((1-y^2)*y'-y); y(0)=2; y'(0)=0" --to 2

for states in "a, b" "b" all; do
    gives 0 0 solve "a'=1; b'=-1; a(0)=0; b(0)=1" --to 3 --non-negative "$states"
done
gives -2 1e-9 solve "a'=1; b'=-1; a(0)=0; b(0)=1" --to 3 --non-negative a
refused "not 'k'" solve "a'=-k; k=1; a(0)=1" --to 3 --non-negative "a, k"
refused "names of states" solve "a'=-1; a(0)=1" --to 3 --non-negative ""
refused "starts below 0" solve "a'=-1; a(0)=1, -1" --to 3 --non-negative a
