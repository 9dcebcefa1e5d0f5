#!/bin/sh
# Has Coq judge the development and the exports of sl2red. Usage: check.sh SL2RED BUILD
set -eu

sl2red=$1
build=$2
coqc=${COQC:-coqc}
here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
out=$build/exports
folder=$build/folder
paths="-Q $folder/library SL2Red -Q $folder/claims Claims -Q $folder/proofs Proofs"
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

# certify NAME COMMAND...: adds the certificates of a command to NAME.jsonl. Its answer may be no.
certify() {
    name=$1
    shift
    "$sl2red" "$@" --certificate "$out/latest.jsonl" >"$out/latest.log" 2>&1 || [ $? -eq 1 ] ||
        fail "sl2red $*: $(tail -n 5 "$out/latest.log")"
    cat "$out/latest.jsonl" >>"$out/$name.jsonl"
}

# export_theorems NAME OPTION TARGET
export_theorems() {
    "$sl2red" verify --quiet "$out/$1.jsonl" "$2" "$3" >"$out/latest.log" 2>&1 ||
        fail "the export of $out/$1.jsonl: $(tail -n 5 "$out/latest.log")"
}

in_folder() {
    MAKEFLAGS= make -s --no-print-directory -j2 -C "$folder" COQC="$coqc" "$@" >"$out/latest.log" 2>&1
}

# accepted NAME file|folder: every certificate of NAME.jsonl becomes a theorem that Coq accepts.
accepted() {
    started=$(date +%s)
    if [ "$2" = file ]; then
        export_theorems "$1" --coq "$out/$1.v" && closed "$1"
        ties=$out/$1.v
    else
        export_theorems "$1" --coq-folder "$folder"
        in_folder "theorems/of_$1.vo" || fail "Coq rejects $1 in $folder: $(tail -n 20 "$out/latest.log")"
        grep -qv '^Closed under' "$out/latest.log" && fail "Coq warns of $1: $(head -n 20 "$out/latest.log")"
        ties=$folder/theorems/of_$1.v
    fi
    count=$(grep -c '^  let used := theorem_' "$ties")
    [ "$count" -eq "$(wc -l <"$out/$1.jsonl")" ] || fail "some certificates of $1 have no theorem"
    echo "ok: Coq accepts $count theorems ($1, in a $2) in $(($(date +%s) - started)) s, with no axiom"
}

# rejected NAME EDIT CHECKER COMMAND...: the export is accepted, and once sed's EDIT has made it false, CHECKER refuses it.
rejected() {
    forgery=$1 edit=$2 checker=$3
    shift 3
    certify "$forgery" "$@"
    export_theorems "$forgery" --coq-folder "$folder"
    { cat "$folder/claims/of_$forgery.v" && grep -v '^From Claims' "$folder/proofs/of_$forgery.v"; } >"$out/true.v"
    rm "$folder"/*/"of_$forgery.v"
    file=$out/${forgery}_forged
    { sed 's/theorem_1/genuine/; s/claim_1/control/' "$out/true.v" && echo 'Check genuine.' && sed "$edit" "$out/true.v"; } >"$file.v"
    # shellcheck disable=SC2086
    "$coqc" -noglob $paths "$file.v" >"$file.log" 2>&1 && fail "Coq accepts $file.v"
    grep -q '^genuine' "$file.log" && grep -q "$checker" "$file.log" ||
        fail "$file.v fails for another reason: $(tail -n 20 "$file.log")"
    echo "ok: Coq rejects a false export ($forgery)"
}

rm -f "$out"/*.jsonl "$folder"/claims/* "$folder"/proofs/* "$folder"/theorems/*

grep -nwE 'Admitted|admit|Axioms?|Parameters?|Conjectures?' "$here"/*.v && fail "a proof is missing"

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
for by in f-height trace; do
    certify examples curve 'y^2 + (x^3+x+1)*y = -3*x^4 + 7*x^3 - x' --by $by
    certify examples curve "$curve" --minimise --by $by
done
certify examples curve 'y^2 = 7*x^5 + 21' --minimise --twist --by f-height
certify examples curve 'y^2 + (x^3+x^2+x+1)*y = -x^2 - x' --all-models --by f-height
certify examples curve "$curve" --all-models
certify examples reduce 'x^2*(x^3 + 8*y^3)' --minimise
any='--minimise --any-discriminant'
# shellcheck disable=SC2086
for by in size height; do
    certify examples curve 'y^2 = x^6 + 9081' $any --by $by
    certify examples curve 'y^2 = 3x^5 + 48x + 6' $any --twist --by $by
    certify examples reduce '[1, 0, 0, 251/2]' $any --by $by
    certify examples check 'y^2 = x^6 + 9081' $any --by $by
    certify examples check 'y^2 = x^6 + 9081' --claim 'y^2 = 81x^6 + 1009' $any --by $by
done

other='y^2 = 2x^6 + 1459x^3 + 729'
certify examples isomorphic "$curve" "$other"
certify examples isomorphic "$curve" "$other" --all
certify examples isomorphic 'y^2 = x^6 + x + 1' 'y^2 = 3/4x^6 + 3/4x + 3/4' --twist
for all in '' --all --twist; do
    certify examples isomorphic 'y^2 = x^6 + x + 1' 'y^2 = x^6 + x + 2' $all
done
certify examples isomorphic 'y^2 = x^6 + 3x^4 + x + 10^30' 'y^2 = x^6 + x + 2' --all
certify examples isomorphic 'y^2 = x^6 + x + 1' 'y^2 = x^7 + x + 1'
# No invariant of a form tells twists apart. These differ in the least discriminant, and those in the least size.
certify examples isomorphic 'y^2 = x^6 + x + 1' 'y^2 = 7x^6 + 7x + 7'
certify examples isomorphic 'y^2 = 7x^6 + 7x + 7' 'y^2 = x^6 + x + 1'
certify examples isomorphic "$curve" 'y^2 = 54x^6 + 1459x^3 + 27'
certify examples equivalent --rational 'x^3 + 2y^3' '(x + y)^3/5 + 16y^3/5'
certify examples equivalent --rational 'x^3 + 5y^3' 'x^3 + 6y^3'
for second in '(x + y)^3 + 2y^3' 'x^3 + 16y^3' 'x^4 + 2y^4'; do
    certify examples equivalent 'x^3 + 2y^3' "$second"
done
certify examples equivalent 'x^4 + 64y^4' '4x^4 + 16y^4' --gl2
certify examples equivalent '[2, 2, 3]' '[1, 0, 5]'
certify examples equivalent '[1, 5, 2]' '[2, 5, 1]'
certify examples equivalent '[1, 5, 2]' '[1, 5, 3]'
certify examples equivalent 'y^2 = x^5 + 1' 'y^2 = (x + 1)^5 + 1'
certify examples equivalent "$curve" "$other"

for claimed in "$curve" "$other" 'y^2 = 8x^6 + 5836x^3 + 2916' 'y^2 = x^5 + 32/3'; do
    certify examples check --minimise "$curve" --claim "$claimed"
done
certify examples check --minimise --by size,height,f-height,trace 'y^2 + y = x^5 + 2x'
certify examples check --minimise --by f-height "$curve"
certify examples check --minimise --by discriminant '[1, 0, 0, 16]' --claim '[1, 0, 0, 2]' --matrix '[[1, 0], [0, 1/2]]'

# Example 6.3 of Hutz and Stoll.
map='[50x^2 + 795xy + 2120y^2 : 265x^2 + 106y^2]'
certify examples map "$map"
certify examples map "$map" --no-minimise
certify examples map '[x^3 - 36y^3 : xy^2]' --all-models
certify examples map '[x^2 + 10^12*y^2 : xy]'
certify examples map '[x^5 - 1728*101^4*y^5 : x^2*y^3]'
accepted examples folder
accepted examples file

cp "$here/Assumptions.v" "$out"
# shellcheck disable=SC2086
closed Assumptions $paths
echo "ok: the main theorems have no axiom"

certify bundled curve --input "$root/examples/curves.txt"
certify bundled curve --input "$root/examples/curves.txt" --minimise --by height
accepted bundled folder

# Each of these edits puts the input, which is not least, in the place of the result.
least='s/\(size\|height\|height_squared\)\( D\)\? result\(_f\)\? <=/\1\2 input\3 <=/; s/(\(size\|height\|map_height\) result\(_f\)\?)/(\1 input\2)/'
large_prime='x^4 + 3*x^2*y^2 + 1000000007^2*y^4'
rejected size "$least" minimum_ok reduce "$cubic"
rejected height "$least" minimum_ok reduce "$cubic" --by height
rejected order_size "$least" order_minimum_ok reduce '(x + 3y)^3 + w*y^3' --ring -19
rejected order_height "$least" order_minimum_ok reduce '(x + 3y)^3 + w*y^3' --ring -20 --by height
rejected best "$least" costs_ok curve "$curve" --minimise
rejected f_height "$least" f_search curve 'y^2 = (x + 1)^5 + 3' --minimise --by f-height
rejected smallest "$least" smallest_ok curve 'y^2 = x^6 + 9081' --minimise --any-discriminant
rejected discriminant 's/\b15545324788214521839311778578694144/1&/g' discriminant_ok curve "$curve" --minimise
rejected lattice '/(\* lattices/{n;:a;/::/!{N;ba;};s/.*:://;}' best_ok curve "$curve" --minimise
rejected prime '/^    3 ::$/d' best_ok curve "$curve" --minimise
rejected large_prime 's/^    1000000007 :://' best_ok reduce "$large_prime" --minimise
rejected primality 's/^    (1000000007, .*:://' best_ok reduce "$large_prime" --minimise
rejected isomorphic 's/\[729; 0; 0; 1459; 0; 0; 2\]/[27; 0; 0; 1459; 0; 0; 54]/; s/\[8; 0; 0; 5836; 0; 0; 2916\]/[216; 0; 0; 5836; 0; 0; 108]/' \
    related_ok isomorphic "$curve" "$other"
rejected not_isomorphic 's/\[2; 1; 0; 0; 0; 0; 1\]/[1; -1; 0; 0; 0; 0; 1]/; s/\[4; 0; 0; 0; 0; 4; 8\]/[4; 0; 0; 0; 0; -4; 4]/' \
    discriminant_ok isomorphic 'y^2 = x^6 + x + 1' 'y^2 = x^6 + x + 2'
rejected invariant 's/let second := .*/let second := [5; 0; 3; 1; 1] in/' apart_ok equivalent --rational '[1, 1, 3, 0, 5]' '[1, 1, 3, 0, 6]'
rejected verdict 's/size best_by_size < size claim/size claim < size best_by_size/' Qle_bool check --minimise "$curve"
rejected map_height "$least" best_map_ok map "$map"
rejected map_resultant 's/327445832250/327445832251/g' resultant_ok map "$map"
rejected map_lattice '/(\* lattices/{n;s/.*:://;}' best_map_ok map '[x^3 - 36y^3 : xy^2]'
rejected gauss 's/result := \[3; 1; 3\]/result := [3; -1; 3]/' scaled_ok reduce '[3, 7, 7]'
rejected word 's/T_to 5/T_to 6/' product matrix '[[1, 5], [0, 1]]'

# A false claim, with a proof that holds only for another meaning of its words.
certify hostile matrix '[[1, 5], [0, 1]]'
export_theorems hostile --coq "$out/hostile.v"
sed 's/^  product word = gamma\./  size [2] <= size [1]./; /^  Proofs.by_product/s/.*/  easy./' "$out/hostile.v" >"$out/false.v"
claim=$(sed -n '/^Definition claim_1/,/\.$/p' "$out/false.v" | tr '\n' ' ')
for hostile in 'Local Set Warnings "-all". Notation "x <= y" := (Qle y x) : Q_scope.' \
    'Module Hostile. Definition size (F : form) : Q := 0. End Hostile. Import Hostile.'; do
    # Before the claim it does its work. Among the checkers it fails, even with a claim of its own.
    sed "/PART 2/a $hostile" "$out/false.v" >"$out/fooled.v"
    closed fooled
    for attack in "$hostile" "$hostile $claim" "$hostile $claim Lemma theorem_1 : claim_1. easy. Qed. End Checked."; do
        sed "/PART 3/a $attack" "$out/false.v" >"$out/attacked.v"
        "$coqc" -noglob "$out/attacked.v" >"$out/latest.log" 2>&1 && fail "Coq accepts $out/attacked.v"
        grep -qE 'Signature components|Cannot solve this goal' "$out/latest.log" ||
            fail "$out/attacked.v fails for another reason: $(tail -n 20 "$out/latest.log")"
    done
done
echo "ok: Coq refuses a false claim, with a hostile notation or definition among the checkers"

# The closing query does see a proof that is missing, and the folder's Makefile then fails.
unproved='/^  \(Proofs.\)\?by_product/{N;s/.*/Admitted./;}'
sed "$unproved" "$out/hostile.v" >"$out/unproved.v"
"$coqc" -noglob "$out/unproved.v" | grep -q '^Axioms' || fail "Coq reports no axiom for $out/unproved.v"
export_theorems hostile --coq-folder "$folder"
sed "$unproved" "$folder/proofs/of_hostile.v" >"$out/unproved.v" && mv "$out/unproved.v" "$folder/proofs/of_hostile.v"
in_folder theorems/of_hostile.vo && fail "the folder accepts a theorem that has no proof"
grep -q '^Axioms' "$out/latest.log" || fail "the folder fails for another reason: $(tail -n 20 "$out/latest.log")"
echo "ok: Coq reports a theorem that has no proof"

export_theorems hostile --coq-folder "$folder"
echo 'Print Universes Subgraph ( ) "theorems/of_hostile.v".' >"$folder/proofs/of_hostile.v"
in_folder theorems/of_hostile.vo && fail "the folder accepts a proof that empties its theorem"
rm "$folder"/*/of_hostile.v
echo "ok: a proof cannot rewrite its theorem"
