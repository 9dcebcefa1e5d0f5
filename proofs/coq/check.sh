#!/bin/sh
# Has Coq judge the development and the exports of sl2red. Usage: check.sh SL2RED BUILD
set -eu

sl2red=$1
build=$2
coqc=${COQC:-coqc}
here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
out=$build/exports
mkdir -p "$out"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# closed FILE [OPTION...]: Coq accepts FILE.v, and each Print Assumptions in it finds no axiom.
closed() {
    file=$out/$1
    shift
    "$coqc" -noglob "$@" "$file.v" >"$file.log" 2>&1 || fail "Coq rejects $file.v: $(tail -n 20 "$file.log")"
    asked=$(grep -c '^Print Assumptions' "$file.v") || fail "$file.v has no theorem"
    yes 'Closed under the global context' | head -n "$asked" | cmp -s - "$file.log" ||
        fail "Coq reports assumptions or warnings in $file.log"
}

# certify NAME COMMAND...: adds the certificates of a command to NAME.jsonl.
certify() {
    name=$1
    shift
    "$sl2red" "$@" --certificate "$out/latest.jsonl" >"$out/latest.log" 2>&1 ||
        fail "sl2red $*: $(tail -n 5 "$out/latest.log")"
    cat "$out/latest.jsonl" >>"$out/$name.jsonl"
}

export_theorems() {
    "$sl2red" verify "$out/$1.jsonl" --coq "$out/$1.v" >"$out/latest.log" 2>&1 ||
        fail "the export of $out/$1.jsonl: $(tail -n 5 "$out/latest.log")"
}

# link NAME: puts the compiled development in the place of Parts 1 and 2 of NAME.v, to save their time.
link() {
    needs=$(sed -n 's/^  (\* Needs: \(.*\) \*)$/\1/p' "$out/$1.v" | sort -u | tr '\n' ' ')
    sed -e '1,/PART 3: THEOREMS/d' -e "s/^Open Scope/From SL2Red Require Import $needs. &/" \
        -e '/^Import Proofs/d' -e 's/Proofs\.//g' "$out/$1.v" >"$out/linked.v"
    mv "$out/linked.v" "$out/$1.v"
}

# accepted NAME whole|linked: every certificate of NAME.jsonl becomes a theorem that Coq accepts.
accepted() {
    export_theorems "$1"
    started=$(date +%s)
    if [ "$2" = whole ]; then closed "$1"; else link "$1" && closed "$1" -Q "$build" SL2Red; fi
    count=$(grep -c '^  let used := theorem_' "$out/$1.v")
    [ "$count" -eq "$(wc -l <"$out/$1.jsonl")" ] || fail "some certificates of $1 have no theorem"
    echo "ok: Coq accepts $count theorems ($1, $2) in $(($(date +%s) - started)) s, with no axiom"
}

# rejected NAME EDIT CHECKER COMMAND...: once sed's EDIT makes the export false, CHECKER refuses it.
rejected() {
    forgery=$1 edit=$2 checker=$3
    shift 3
    certify "$forgery" "$@"
    export_theorems "$forgery"
    link "$forgery"
    file=$out/${forgery}_forged
    # The true theorem goes first, to show that only the edit is at fault.
    { sed 's/theorem_1/genuine/; s/bundle_1/control/' "$out/$forgery.v" && sed "$edit" "$out/$forgery.v"; } >"$file.v"
    "$coqc" -noglob -Q "$build" SL2Red "$file.v" >"$file.log" 2>&1 && fail "Coq accepts $file.v"
    grep -q '^Closed under' "$file.log" && grep -q "$checker" "$file.log" ||
        fail "$file.v fails for another reason: $(tail -n 20 "$file.log")"
    echo "ok: Coq rejects a false export ($forgery)"
}

rm -f "$out"/*.jsonl

grep -nwE 'Admitted|admit|Axioms?|Parameters?|Conjectures?' "$here"/*.v && fail "a proof is missing"
cp "$here/Assumptions.v" "$out"
closed Assumptions -Q "$build" SL2Red
echo "ok: the main theorems have no axiom"

# Example 5.2 of Hutz and Stoll.
cubic='-2x^3+2x^2y+3xy^2+127y^3'
curve='y^2 = 1458x^6 + 1459x^3 + 1'
for by in size height; do
    certify examples reduce "$cubic" --by $by
    certify examples reduce 'x^3+(2*10^30+1)*y^3' --by $by
    certify examples reduce '[1/2, 7/3, 0, -41/5, 19]' --by $by
    certify examples reduce '[0, 3, -40, 171, -229, 5]' --by $by
    certify examples reduce '(7x+5y)^12+(4x+3y)^12-3*(11x+8y)^12' --by $by
    certify examples curve 'y^2+(x^3+1)*y=x^2+x' --by $by
    for ring in -3 -19 -20 -163; do
        certify examples reduce '[2+w, 3, -5+2w, 7]' --ring $ring --by $by
    done
    certify examples reduce '[0, 2/3+w, 3, -5+2w/5, 7]' --ring -12 --by $by
done
# The sextic over Z[i] of Kalker's introduction.
certify examples reduce '[-345117947278637540-557346201129601687i,
    139680088221948568187-192851765030033352266i,
    35030008596671180091651+8472805989353978220340i,
    441100941439317287969083+2875545097232627721377912i,
    -113178621816373615442573605+68110084927367567172952422i,
    -2566612050072240415858218695-1909095637617069339428945974i,
    7985420264591669223302054474-31272415652966492733776691049i]'
for form in '[33, 124, 117]' '[-7/2, 31/3, -8]' '[5, -4, 5]' '[1, 1, 1]'; do
    certify examples reduce "$form"
done
certify examples matrix '[[17, 29], [7, 12]]'
certify examples matrix '[[29, 17], [12, 7]]'
certify examples matrix '[[1, 0], [0, 1]]'
certify examples matrix '[[2+i, 2], [1, 1]]'
certify examples matrix '[[i, 3], [0, -i]]'
certify examples matrix '[[w, 1], [0, 1]]' --ring -3
certify examples matrix '[[w, 5], [0, 1-w]]' --ring -3
certify examples matrix '[[1+3w, -w], [3, -1]]' --ring -19
for by in size height; do
    certify examples curve "$curve" --minimise --by $by
    certify examples reduce '[-2/7, 6, 189, 168021]' --minimise --by $by
done
certify examples curve 'y^2 + (x^2/3)*y = 7/4*x^5 + 28*x - 7/9' --minimise
certify examples curve 'y^2 = -12*x^6 + 24*x + 60' --minimise --twist
# At the first prime the roots are found by Cantor and Zassenhaus. The others need Pocklington's theorem.
certify examples curve 'y^2 = 101*(x^4 - 5*x^2 + 4 + 101*x)' --minimise
certify examples reduce 'x^4 + 3*x^2*y^2 + 1000000007^2*y^4' --minimise
certify examples reduce 'x^4 + x^2*y^2 + (2^61-1)^2*y^4' --minimise
echo '"*) Check tt. (*:x^3+2y^3' >"$out/label.txt"
certify examples reduce --input "$out/label.txt"
accepted examples whole

certify bundled curve --input "$root/examples/curves.txt"
certify bundled curve --input "$root/examples/curves.txt" --by height
accepted bundled linked

rejected size 's/8266 <= size/8267 <= size/' minimum_ok reduce "$cubic"
rejected height 's/58 <= height/59 <= height/' minimum_ok reduce "$cubic" --by height
rejected order_size 's/104 <= Imag/105 <= Imag/' order_minimum_ok reduce '[2+w, 3, -5+2w, 7]' --ring -19
rejected order_height 's/49 <= Imag/50 <= Imag/' order_minimum_ok reduce '[2+w, 3, -5+2w, 7]' --ring -20 --by height
rejected best 's/42562016/42562017/g; s/result == 42562017/result == 42562016/' best_ok curve "$curve" --minimise
rejected lattice '/(\* lattices/{n;:a;/::/!{N;ba;};s/.*:://;}' best_ok curve "$curve" --minimise
rejected prime '/^    3 ::$/d' best_ok curve "$curve" --minimise
rejected large_prime 's/^    1000000007 :://' best_ok reduce 'x^4 + 3*x^2*y^2 + 1000000007^2*y^4' --minimise
rejected primality 's/^    (1000000007, .*:://' best_ok reduce 'x^4 + 3*x^2*y^2 + 1000000007^2*y^4' --minimise
rejected gauss 's/result := \[3; 1; 3\]/result := [3; -1; 3]/' scaled_ok reduce '[3, 7, 7]'
rejected word 's/T_to 5/T_to 6/' product matrix '[[1, 5], [0, 1]]'

# The closing query does see a proof that is missing.
sed '/^  by_product/{N;s/.*/Admitted./;}' "$out/word.v" >"$out/unproved.v"
"$coqc" -noglob -Q "$build" SL2Red "$out/unproved.v" | grep -q '^Axioms' || fail "Coq reports no axiom for $out/unproved.v"
echo "ok: Coq reports a theorem that has no proof"

reference=$root/../shared/cases/curves.txt
[ -f "$reference" ] || fail "the last checks need the table of curves ../shared/cases/curves.txt"
awk 'NR % 152 == 1' "$reference" | head -n 100 >"$out/reference.txt"
certify reference curve --input "$out/reference.txt"
accepted reference linked
certify models curve --input "$out/reference.txt" --minimise
accepted models whole
# A lattice of even index lies at another vertex of the tree of 2 than the result.
several=$(awk '/^Theorem/ { seen = 0 }
    /^    \(Matrix/ { gsub(/[(),]/, ""); if (($2 * $5 - $3 * $4) % 2 == 0 && !seen++) count++ }
    END { print count + 0 }' "$out/models.v")
[ "$several" -gt 0 ] || fail "no curve of the sample has several lattices at 2"
echo "ok: $several of those curves have several lattices at 2"
