"""Many items, the GIL, Ctrl-C and forks."""

import multiprocessing
import random
import subprocess
import sys

import pytest
import sl2red

# Two primes of 40 digits, which no effort that a test could wait for will part.
HARD = (10**39 + 3) * (2 * 10**39 + 11)
ENDLESS = f"'[x^2 + y^2 : {HARD}*x*y]', bad_primes=True, max_factor_effort=10**18"


def test_many_keeps_the_order_and_the_place_of_each_failure():
    rng = random.Random(1)
    forms = [[rng.randint(1, 10**6) for _ in range(rng.randint(4, 7))] for _ in range(300)]
    forms[7], forms[80], forms[200], forms[201] = "x^3+", object(), [1] * 600, "[1,i,0,7]"
    results = sl2red.many(sl2red.reduce, iter(forms), by="height", threads=3)
    kinds = {k: type(r) for k, r in enumerate(results) if not isinstance(r, sl2red.Result)}
    assert kinds == {7: sl2red.InputError, 80: sl2red.InputError, 200: sl2red.LimitError}
    assert len(results) == 300 and results[7].column is not None
    for k, form in enumerate(forms):
        if k not in kinds:
            assert results[k].certificate == sl2red.reduce(form, by="height").certificate


def test_many_takes_a_list_for_each_item_of_the_function():
    cubic = [-2, 2, 3, 127]
    answers = sl2red.many(sl2red.equivalent, [cubic] * 2, [[43, -52, -47, 58], [1, 0, 0, 2]])
    assert list(map(bool, answers)) == [True, False]
    assert sl2red.many(sl2red.reduce, []) == []
    failures = sl2red.many(sl2red.hilbert, ["[i,i]"] * 2, field="x^3-2")
    assert ["not totally real" in str(x) for x in failures] == [True, True]
    with pytest.raises(ValueError):
        sl2red.many(sl2red.equivalent, [cubic] * 2, [cubic])
    with pytest.raises(TypeError):
        sl2red.many(len, [cubic])


@pytest.mark.parametrize("start", ["", "import sage.all"])
@pytest.mark.parametrize(
    "call",
    [
        f"sl2red.map({ENDLESS})",
        "sl2red.many(sl2red.map, [" + ENDLESS.replace(",", "] * 9,", 1) + ")",
    ],
)
def test_ctrl_c_ends_a_call_and_its_work(start, call):
    # The signal comes from a thread of Python's, which runs only if the call has let go of the GIL.
    script = f"""if True:
        import os, signal, threading, time, sl2red
        signal.signal(signal.SIGINT, signal.default_int_handler)
        {start}
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {call}
        except KeyboardInterrupt:
            print(sl2red.reduce([-2, 2, 3, 127]).size)
        used = -1
        while time.process_time() > used + 0.005:
            used = time.process_time()
            time.sleep(0.5)
    """
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=300
    )
    assert (run.stdout, run.stderr) == ("8266\n", "")


def output_of(script, *arguments):
    command = [sys.executable, "-c", f"if True:{script}", *arguments]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert run.stderr == ""
    return run.stdout


def test_a_fork_after_an_interrupted_verify_can_verify(cli, tmp_path):
    # The proof of this field is slow enough to be still under way, and locked, at the fork.
    cli("hilbert", "--field", "x^3-401*x-1", "--certificate", tmp_path / "field.jsonl")
    script = """
        import os, signal, sys, time, warnings, sl2red
        warnings.simplefilter("ignore", DeprecationWarning)
        certificate = sl2red.Certificate.load(sys.argv[1])
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            sl2red.verify(certificate)
            time.sleep(60)
        except KeyboardInterrupt:
            if os.fork() == 0:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(120)
                os._exit(0 if sl2red.verify(certificate) else 1)
            print(os.wait()[1])
    """
    assert output_of(script, tmp_path / "field.jsonl") == "0\n"


def test_signals_go_to_the_callers_thread():
    # A signal that the caller blocks stays pending, unless another thread takes it and dies of it.
    script = """
        import os, signal, sl2red
        sl2red.reduce([-2, 2, 3, 127])
        sl2red.many(sl2red.reduce, [[-2, 2, 3, 127]] * 4, threads=2)
        wanted = {signal.SIGINT, signal.SIGALRM, signal.SIGTERM, signal.SIGUSR1}
        print(wanted & signal.pthread_sigmask(signal.SIG_BLOCK, wanted))
        for number in wanted:
            os.kill(os.getpid(), number)
        sl2red.reduce([-2, 2, 3, 127])
        print(signal.sigpending() == wanted)
    """
    assert output_of(script) == "set()\nTrue\n"


def test_a_forked_process_can_go_on():
    forms = [[-2, 2, 3, 127], [1, 6, 12, 10]]
    sizes = [sl2red.reduce(form).size for form in forms]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert [r.size for r in pool.map_async(sl2red.reduce, forms).get(300)] == sizes
