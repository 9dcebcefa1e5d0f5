#!/usr/bin/env bash
# The set-up of a totally real field and the check of its certificate, against PARI's bnfinit with
# bnfcertify. Each is a whole process on one thread; the times are the least CPU seconds of some runs.
set -efuo pipefail
sl2red=${SL2RED:-target/release/sl2red}
runs=${RUNS:-3}
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

seconds() {
  local TIMEFORMAT='%U %S'
  for _ in $(seq "$runs"); do { time "$@" >/dev/null 2>&1; } 2>&1; done |
    awk '{ print $1 + $2 }' | sort -g | head -n 1
}

pari() {
  gp -q -f -s 200M -D nbthreads=1 <<<"quit(1 - bnfcertify(bnfinit($1, 1)))"
}

echo '| Field | PARI | Set-up | Ratio | Check | Ratio |'
echo '|---|---|---|---|---|---|'
for field in x^2-999999937 x^3+11*x^2-643*x+2164 x^4-85*x^2+36 x^4+5*x^3-27*x^2-127*x-36 \
  x^5-2*x^4-17*x^3+27*x^2+44*x-24; do
  set_up=("$sl2red" hilbert --field "$field" --threads 1 --certificate "$folder/field.jsonl")
  check=("$sl2red" verify "$folder/field.jsonl" --threads 1)
  pari "$field" && "${set_up[@]}" >/dev/null && "${check[@]}" >/dev/null || exit 1
  awk -v f="$field" -v p="$(seconds pari "$field")" -v s="$(seconds "${set_up[@]}")" \
    -v c="$(seconds "${check[@]}")" \
    'BEGIN { printf "| `%s` | %.3f | %.3f | %.1f | %.3f | %.1f |\n", f, p, s, s / p, c, c / p }'
done
