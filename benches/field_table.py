"""The searches over number fields, on published curves and beside their peers.

Usage: python benches/field_table.py SHARED [fields] [forms] [table] [trace] [--every K]

SHARED is the folder of the reference cases and prototypes. Every time is the processor time of
a whole process, but those of the peers, which are taken inside them.

  fields  The set-up of the table's fields, beside PARI's bnfinit with bnfcertify.
  forms   The cubic rows of mixed-forms.jsonl, beside the floating-point search.cpp.
  table   The best model of each curve of the table, and the check of its certificate.
  trace   The same by the trace, beside the digits of the best model by size.
"""

import argparse
import json
import os
import subprocess
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import median
from typing import Any

SL2RED = os.environ.get("SL2RED", "target/release/sl2red")
TABLE = "cases/outside/label_to_curve_notQQ.txt"


@dataclass
class Run:
    code: int
    output: str
    seconds: float
    megabytes: int


def run(*arguments: str | Path) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        command = [SL2RED, *arguments, "--threads", "1"]
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        seconds = usage.ru_utime + usage.ru_stime
        return Run(child.returncode, output.read(), seconds, usage.ru_maxrss >> 10)


def gp(script: str, folder: str = ".") -> list[float]:
    command = ["gp", "-q", "-f", "-s", "400M", "-D", "nbthreads=1"]
    output = subprocess.check_output(command, input=script, text=True, cwd=folder)
    return [float(word) for word in output.split()]


def fields(shared: Path, every: int) -> None:
    lists = {line.rsplit(":", 1)[1] for line in (shared / TABLE).read_text().splitlines()}
    polynomials = [
        "+".join(f"({c})*a^{k}" for k, c in enumerate(json.loads(text)))
        for text in sorted(lists)[::every]
    ]
    timed = "t = getabstime(); for(k = 1, 5, bnfcertify(bnfinit({}, 1))); print(getabstime() - t)\n"
    peer = [max(x, 1) / 5000 for x in gp("".join(map(timed.format, polynomials)))]
    # An unstable form is refused as soon as its field has been set up.
    runs = [run("reduce", "--field", polynomial, "x^3") for polynomial in polynomials]
    assert all("unstable" in x.output for x in runs)
    ours = [x.seconds for x in runs]
    ratios = [x / y for x, y in zip(ours, peer, strict=True)]
    print(f"{len(ours)} fields. Medians: {median(ours):.4f} s, PARI {median(peer):.4f} s, ", end="")
    print(f"ratio {median(ratios):.1f}. Slowest: {max(ours):.2f} s, PARI {max(peer):.2f} s")


def forms(shared: Path, every: int) -> None:
    cases = map(json.loads, (shared / "cases/mixed-forms.jsonl").read_text().splitlines())
    cubic = [case for case in cases if case["field"].startswith("a^3")][::every]
    with tempfile.TemporaryDirectory() as folder:
        source, certificate = shared / "prototypes/search.cpp", Path(folder, "proof.jsonl")
        flags = ["-O2", "-fcx-limited-range", "-o", f"{folder}/search", str(source), "-lquadmath"]
        subprocess.run(["g++", *flags], check=True)
        times = []
        for case in cubic:
            script = f'read("{source.with_suffix(".gp")}");\n'
            script += f"r = least(field({case['field']}), {case['form']});\n"
            script += 'printf("%d %.6f", r.finished, r.search[1])'
            finished, peer = gp(script, folder)
            found = run(
                "reduce", "--field", case["field"], case["form"], "--certificate", certificate
            )
            checked = run("verify", certificate)
            assert finished and found.code == checked.code == 0, case
            times.append((peer, found.seconds, checked.seconds))
    peer, search, check = map(sum, zip(*times, strict=True))
    print(
        f"{len(times)} forms. search.cpp {peer:.2f} s, reduce {search:.2f} s, verify {check:.2f} s"
    )
    print(f"Median ratios: reduce to search.cpp {median(y / x for x, y, _ in times):.2f}, ", end="")
    print(f"verify to reduce {median(z / y for _, y, z in times):.2f}")


def digits(result: dict[str, Any], prefix: str) -> int:
    text = json.dumps([result[prefix + "f"], result[prefix + "h"]]).replace('"0"', "")
    return sum(map(str.isdigit, text))


def best_model(line: str, by: str = "size") -> tuple[dict[str, Any], Run, Run]:
    with tempfile.TemporaryDirectory() as folder:
        row, certificate = Path(folder, "row.txt"), Path(folder, "proof.jsonl")
        row.write_text(line)
        options = ["--minimise", "--by", by, "--json"]
        found = run("curve", *options, "--input", row, "--certificate", certificate)
        return json.loads(found.output.splitlines()[0]), found, run("verify", certificate)


def signature(result: dict[str, Any]) -> tuple[int, int, int]:
    """It comes after the degree."""
    field = result.get("field", {"signature": [0, 1]})
    real, pairs = field.get("signature") or [len(field["polynomial"]) - 1, 0]
    return real + 2 * pairs, real, pairs


def has_grown(result: dict[str, Any]) -> bool:
    """Whether the input is a minimal model, and is certainly smaller than the result."""
    before, after = (result[prefix + result["by"]] for prefix in ("input_", ""))
    is_integral = "/" not in json.dumps([result["input_f"], result["input_h"]])
    ends = [x if isinstance(x, str) else x[end] for x, end in ((before, 1), (after, 0))]
    return is_integral and Fraction(ends[0]) < Fraction(ends[1]) and is_level(result)


def is_level(result: dict[str, Any]) -> bool:
    """Whether the discriminant has kept its norm."""
    ring = f"quadpoly({result.get('ring')})"
    modulus = f"Polrev([{','.join(result['field']['polynomial'])}])" if "field" in result else ring
    norm = f"abs(norm(Mod(Polrev([{','.join(result['input_discriminant'])}]), {modulus})))"
    return gp(f"print({norm} == {result['discriminant_norm']})") == [1]


def table(shared: Path, every: int) -> None:
    lines = (shared / TABLE).read_text().splitlines()
    known = [x.split("\t") for x in (shared / "cases/field-table.tsv").read_text().splitlines()]
    expected = {int(cells[0]): cells[1:4] for cells in known[1:]}
    groups = defaultdict(list)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for k, (result, found, checked) in enumerate(pool.map(best_model, lines[::every])):
            number = k * every + 1
            stated = [
                result.get(x) for x in ("minimal_ideal_norm", "discriminant_norm", "lattices")
            ]
            is_met = result.get("discriminant_minimal") and stated == expected.get(number, stated)
            if not is_met or ": valid" not in checked.output or has_grown(result):
                print(f"Row {number}: {found.output[:200]} {checked.output[:200]}", flush=True)
                continue
            groups[signature(result)].append((result, found, checked))
    print("| Signature | Curves | Size proved | Median | Slowest | All | `verify` | Digits |")
    print("|---|---|---|---|---|---|---|---|")
    for (_, real, pairs), rows in sorted(groups.items()):
        results, searches, checks = zip(*rows, strict=True)
        seconds = [x.seconds for x in searches]
        before, after = (median(digits(x, prefix) for x in results) for prefix in ("input_", ""))
        cells = [(real, pairs), len(rows), sum(x["minimal"] for x in results)]
        cells += [f"{x:.2f} s" for x in (median(seconds), max(seconds))]
        cells += [f"{x:.0f} s" for x in (sum(seconds), sum(x.seconds for x in checks))]
        print("|", " | ".join(map(str, cells)), f"| {before:.0f} → {after:.0f} |")
    peaks = [max(row[k].megabytes for rows in groups.values() for row in rows) for k in (1, 2)]
    print(f"At most {peaks[0]} MB, and {peaks[1]} MB to verify")


def trace(shared: Path, every: int) -> None:
    lines, groups = (shared / TABLE).read_text().splitlines()[::every], defaultdict(list)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        both = pool.map(lambda line: (best_model(line, "trace"), best_model(line)[0]), lines)
        for line, ((result, found, checked), by_size) in zip(lines, both, strict=True):
            if ": valid" not in checked.output or has_grown(result):
                print(f"{line:.30}: {found.output[:200]} {checked.output[:200]}", flush=True)
                continue
            lengths = [digits(result, "input_"), digits(by_size, ""), digits(result, "")]
            groups[signature(result)[0]].append((result["minimal"], found, checked, lengths))
    print(
        "| Degree | Curves | Proved | Median | All | `verify` | Digits: input, by size, by trace |"
    )
    print("|---|---|---|---|---|---|---|")
    for degree, rows in sorted(groups.items()):
        proved, searches, checks, lengths_by_row = zip(*rows, strict=True)
        cells = [degree, len(rows), sum(proved), f"{median(x.seconds for x in searches):.2f} s"]
        cells += [f"{sum(x.seconds for x in runs):.0f} s" for runs in (searches, checks)]
        cells += [", ".join(str(sum(x)) for x in zip(*lengths_by_row, strict=True))]
        print("|", " | ".join(map(str, cells)), "|")


if __name__ == "__main__":
    jobs = {"fields": fields, "forms": forms, "table": table, "trace": trace}
    parser = argparse.ArgumentParser()
    parser.add_argument("shared", type=Path)
    parser.add_argument("jobs", nargs="+", choices=jobs)
    parser.add_argument("--every", type=int, default=1)
    options = parser.parse_args()
    for job in options.jobs:
        jobs[job](options.shared.resolve(), options.every)
