#!/usr/bin/env bash
# Pairs of sextics with long coefficients, decided by `isomorphic` and by a GP script that has a function
# isomorphisms(T, F, G, n). The times are CPU seconds for a pair: of that function alone for GP, and of
# the whole process for sl2red. Over Q each runs on 20 copies, as the start of a process would hide the rest.
set -efuo pipefail
sl2red=${SL2RED:-target/release/sl2red}
peer=${1:?give the GP script}
runs=${RUNS:-3}
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

seconds() {
  local TIMEFORMAT='%U %S'
  for _ in $(seq "$runs"); do { time "$@" >/dev/null 2>&1 || true; } 2>&1; done |
    awk -v copies="$copies" '{ print ($1 + $2)/copies }' | sort -g | head -n 1
}

# Writes the two curves, and prints the peer's time. The second is the first under a matrix, or its twist
# by 7, or another curve. In a disguise the first is small and the matrix is long.
pair() {
  gp -q -f -s 1G -D nbthreads=1 <<EOF
x; a; read("$peer"); setrand(1); T = $1; digs = $2; kind = "$3";
number(k) = Mod(sum(i = 0, poldegree(T) - 1, (random(2*10^k) - 10^k)*a^i), T);
sextic(k) = sum(i = 0, 6, number(k)*x^i);
F = sextic(if(kind == "disguise", 1, digs));
G = act(F, 6, matrix(2, 2, i, j, number(if(kind == "disguise", digs \\ 6, 2))));
G = if(kind == "twist", 7*G, kind == "other", sextic(digs), G);
for(i = 1, $copies, write("$folder/first", "y^2 = ", lift(F)); write("$folder/second", "y^2 = ", lift(G)));
if(digs == 1000, gettime(); for(i = 1, $copies, isomorphisms(T, lift(F), lift(G), 6)); printf("%.4f", gettime()/1000./$copies));
EOF
}

echo '| Field | Pair | GP, 1,000 digits | 100 digits | 1,000 digits | With `--all`: 100 digits | 1,000 | 10,000 | `verify`, 1,000 |'
echo '|---|---|---|---|---|---|---|---|---|'
for field in ${FIELDS:-a a^2-2 a^4-a-1}; do
  for kind in matrix disguise twist other; do
    plain=() all=()
    for digits in 100 1000 10000; do
      [[ $field = a && $digits != 10000 ]] && copies=20 || copies=1
      rm -f "$folder/first" "$folder/second"
      peer_time[digits]=$(pair "$field" "$digits" "$kind")
      command=("$sl2red" isomorphic --input "$folder/first" --with "$folder/second" --threads 1)
      [[ $field = a ]] || command+=(--field "$field")
      status=0
      "${command[@]}" --all --certificate "$folder/proof$digits" >/dev/null || status=$?
      [[ $kind$status =~ ^(matrix0|disguise0|twist1|other1)$ ]] || exit 1
      ((digits > 1000)) || plain+=("$(seconds "${command[@]}")")
      all+=("$(seconds "${command[@]}" --all)")
    done
    [[ $field = a ]] && copies=20
    "$sl2red" verify "$folder/proof1000" >/dev/null 2>&1
    printf '| `%s` | %s ' "$field" "$kind"
    printf '| %.4f ' "${peer_time[1000]}" "${plain[@]}" "${all[@]}" "$(seconds "$sl2red" verify "$folder/proof1000" --threads 1)"
    echo '|'
    rm "$folder/proof100" "$folder/proof1000" "$folder/proof10000"
  done
done
