#!/usr/bin/env bash
# Times sl2red beside PARI/GP's hyperellminimalmodel and hyperellred, as whole processes, on a file of lines `label:[[f],[h]]`.
# Usage: benches/versus-pari.sh CURVES [RUNS]. SL2RED names the binary; each time is the best of RUNS.
set -euo pipefail
export LC_ALL=C

curves=${1:?usage: $0 CURVES [RUNS]}
runs=${2:-5}
sl2red=${SL2RED:-$(dirname "$0")/../target/release/sl2red}
command -v gp >/dev/null || { echo "gp is missing: install the Debian package pari-gp" >&2; exit 2; }
[ -x "$sl2red" ] || { echo "$sl2red is missing: run make build" >&2; exit 2; }

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
sed -n '/^#/d; s/^[^[]*\(\[\[.*\]\]\).*/\1/p' "$curves" >"$scratch/lists.gp"
count=$(wc -l <"$scratch/lists.gp")
[ "$count" -gt 0 ] || { echo "$curves holds no curves of the form [[f],[h]]" >&2; exit 2; }
for _ in {1..10}; do cat "$curves"; done >"$scratch/tenfold.txt"

# best COMMAND...: the least wall time in seconds, with the output written to a file.
best() {
  local run started
  for ((run = 0; run < runs; run++)); do
    rm -f "$scratch/output"
    started=$EPOCHREALTIME
    "$@" >"$scratch/output" 2>"$scratch/errors" </dev/null || { cat "$scratch/errors" >&2; exit 1; }
    echo "$started $EPOCHREALTIME"
  done | awk '{ t = $2 - $1; if (NR == 1 || t < least) least = t } END { print least }'
}

# may_stop COMMAND...: runs a command for which some search may reach its limit.
may_stop() { "$@" || [ $? -eq 3 ]; }

# row NAME SECONDS [COPIES]
row() {
  awk -v name="$1" -v t="$2" -v copies="${3:-1}" -v n="$count" -v peer="$peer" \
    'BEGIN { printf "%-44s %9.3f %10.1f %9.1f\n", name, t, 1e6 * t / n / copies, peer * copies / t }'
}

# pari EXPRESSION: times that expression in the curve C, and makes it the peer of the rows that follow.
# On such small input PARI's threads only slow it down, so it has one.
pari() {
  echo "foreach(readvec(\"$scratch/lists.gp\"), c, C = [Polrev(c[1]), Polrev(c[2])]; print($1)); quit" >"$scratch/peer.gp"
  peer=$(best gp -q -f -s 500M -D nbthreads=1 "$scratch/peer.gp")
  [ "$(wc -l <"$scratch/output")" -eq "$count" ] || { cat "$scratch/errors" >&2; exit 1; }
  row "gp: $1" "$peer"
}

# ours OPTION...: the rows of `curve` with these options.
ours() {
  local name="curve${1:+ $*}" run=("$sl2red" curve "$@" --input) more seconds
  for more in "" "--json" "--by height"; do
    # shellcheck disable=SC2086
    seconds=$(best "${run[@]}" "$curves" --threads 1 $more)
    row "$name $more" "$seconds"
  done
  seconds=$(best "${run[@]}" "$curves" --threads 1 --certificate "$scratch/certificates.jsonl")
  row "$name --certificate" "$seconds"
  seconds=$(best "$sl2red" verify "$scratch/certificates.jsonl" --threads 1)
  row "verify" "$seconds"
  seconds=$(best "${run[@]}" "$curves" --threads 2)
  row "$name, two threads" "$seconds"
  seconds=$(best "${run[@]}" "$scratch/tenfold.txt" --threads 1)
  row "$name, the file ten times over" "$seconds" 10
  if [ -x /usr/bin/time ]; then
    /usr/bin/time -f "peak memory on the file ten times over: %M kB" \
      "${run[@]}" "$scratch/tenfold.txt" --threads 1 2>&1 >/dev/null
  fi
}

echo "$count curves, PARI $(gp --version-short), best of $runs runs"
printf '%-44s %9s %10s %9s\n' command seconds us/curve 'x PARI'
pari "hyperellred(hyperellminimalmodel(C))"
ours --minimise
for more in "--by f-height" --any-discriminant; do
  # shellcheck disable=SC2086
  seconds=$(best may_stop "$sl2red" curve --minimise --input "$curves" --threads 1 $more)
  row "curve --minimise $more" "$seconds"
done

pari "hyperellred(C)"
ours
for by in f-height covariant; do
  seconds=$(best "$sl2red" curve --input "$curves" --threads 1 --by "$by")
  row "curve --by $by" "$seconds"
done
# With no boxes to spend, all is done but the search, and the exit code says that nothing is least.
seconds=$(best may_stop "$sl2red" curve --input "$curves" --threads 1 --max-effort 0)
row "the floor: curve --max-effort 0" "$seconds"
