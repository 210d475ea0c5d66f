"""`prolog3 run` and `prolog3 install`, as a shell sees them."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from jupyter_client.kernelspec import KernelSpecManager

from harness import BINARY, PATIENCE, ROOT
from harness import kernel as kernels

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


def prolog3(*arguments, stdin="", binary=BINARY, **environment):
    command = [binary, *arguments]
    return subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=PATIENCE, env=os.environ | environment
    )


def events(*arguments):
    return [json.loads(line) for line in prolog3("run", "--json", *arguments).stdout.splitlines()]


def test_files_run_before_queries_and_in_order(folder):
    (folder / "a.p3").write_text("size_of(small) -> ; size_of(large) -> ;")
    (folder / "b.pl").write_text("twice(X, X).\n:- write(loaded), nl.")
    done = prolog3("run", "-q", "size_of(x)?", folder / "a.p3", "-q", "twice(1, Y)", folder / "b.pl")
    assert (done.returncode, done.stdout) == (0, "loaded\n{x = small}\n{x = large}\nY = 1\n")


def test_an_answer_starts_on_a_fresh_line():
    assert prolog3("run", "-q", "out(1), {x = 2}?").stdout == "1\n{x = 2}\n"


def test_no_answer_is_a_success():
    done = prolog3("run", "-q", "{x < x}?")
    assert (done.returncode, done.stdout) == (0, "No answer.\n")


def test_all_answers_are_given_unless_limited():
    assert events("-q", "between(1, 50, X)")[-1] == {"event": "end", "answers": 50, "exhausted": True}
    assert events("-q", "between(1, 50, X)", "--limit", "2") == [
        {"event": "answer", "text": "X = 1", "conditional": False},
        {"event": "answer", "text": "X = 2", "conditional": False},
        {"event": "end", "answers": 2, "exhausted": False},
    ]


def test_a_conditional_answer_is_marked():
    assert events("-q", "{x * y = 1}?")[0]["conditional"] is True
    assert "% conditional: waits for" in prolog3("run", "-q", "{x * y = 1}?").stdout


def test_output_and_views_are_events():
    printed = [event["text"] for event in events("-q", "write('a\"'), nl") if event["event"] == "output"]
    assert "".join(printed) == 'a"\n'
    (view,) = events("-q", ":help")
    assert (view["event"], view["kind"]) == ("view", "help")


def test_an_error_stops_the_run_with_status_1():
    done = prolog3("run", "-q", "X is foo + 1", "-q", "write(later)")
    assert (done.returncode, done.stdout) == (1, "")
    assert "type_error(evaluable" in done.stderr
    assert events("-q", "X is foo + 1")[0]["kind"] == "runtime"


def test_a_syntax_error_has_its_place(folder):
    (folder / "bad.pl").write_text("good.\nbad(é b).\n")
    (error,) = events(folder / "bad.pl")
    assert (error["kind"], error["line"], error["column"]) == ("syntax", 2, 7)


def test_a_missing_file_is_named(folder):
    done = prolog3("run", folder / "absent.pl")
    assert done.returncode == 1 and "absent.pl" in done.stderr


@pytest.mark.parametrize(
    "call",
    ["", "fly", "run --limit 0", "run --limit x", "run -q", "run --colour", "kernel", "install --user --prefix x"],
)
def test_a_wrong_call_has_status_2(call):
    done = prolog3(*call.split())
    assert (done.returncode, done.stdout) == (2, "") and done.stderr


@pytest.mark.parametrize(("goal", "status"), [("halt", 0), ("halt(7)", 7)])
def test_halt_ends_the_run_with_its_status(goal, status):
    done = prolog3("run", "-q", f"write(before), {goal}", "-q", "write(after)")
    assert (done.returncode, done.stdout) == (status, "before")


def test_read_takes_standard_input():
    done = prolog3("run", "-q", "read(X), read(Y), read(Z)", stdin="f(1,\r\n2). b.")
    assert done.stdout == "X = f(1,2), Y = b, Z = end_of_file\n"


@pytest.mark.parametrize("goal", ["repeat, fail", "read(_)"])
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_output_comes_while_a_query_runs_and_ctrl_c_ends_it(goal, flags):
    with subprocess.Popen([BINARY, "run", *flags, "-q", f"write('ready\\n'), {goal}"], **PIPES) as process:
        assert "ready" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130


def test_a_closed_pipe_ends_an_endless_run_quietly():
    with subprocess.Popen([BINARY, "run", "-q", "enum(x)?"], **PIPES) as process:
        assert process.stdout.readline() == "{x = 0}\n"
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, "")


@pytest.mark.parametrize("content", [None, "{", '{"transport": "pigeon"}'])
def test_a_bad_connection_file_is_named(folder, content):
    if content:
        (folder / "connection.json").write_text(content)
    done = prolog3("kernel", "-f", folder / "connection.json")
    assert done.returncode == 1 and "connection.json" in done.stderr


def files_under(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def test_install_writes_what_the_wheel_has_and_the_kernel_starts(folder):
    for _ in range(2):
        assert prolog3("install", "--prefix", folder).returncode == 0
    assert files_under(folder) == files_under(ROOT / "kernelspec/data/data")
    specs = KernelSpecManager(kernel_dirs=[str(folder / "share/jupyter/kernels")])
    assert Path(specs.get_kernel_spec("prolog3").argv[0]) == BINARY.resolve()
    with kernels.started(folder, kernel_spec_manager=specs) as kernel:
        assert kernel.ask("kernel_info_request")["implementation"] == "prolog3"


def test_install_is_for_the_user_by_default(folder):
    assert prolog3("install", JUPYTER_DATA_DIR=str(folder)).returncode == 0
    assert (folder / "kernels/prolog3/logo-64x64.png").exists()


def test_install_in_the_active_environment(folder):
    loose = shutil.copy(BINARY, folder)
    refused = prolog3("install", "--sys-prefix", binary=loose, VIRTUAL_ENV="", CONDA_PREFIX="")
    assert refused.returncode == 1 and "--prefix" in refused.stderr
    assert prolog3("install", "--sys-prefix", binary=loose, VIRTUAL_ENV=str(folder / "env")).returncode == 0
    assert (folder / "env/share/jupyter/kernels/prolog3/kernel.json").exists()


RUNAWAYS = ["assertz((p :- p, p)), p", "findall(X, repeat, _)", "between(1, inf, N), assertz(f(N)), fail"]


@pytest.mark.parametrize("query", RUNAWAYS)
def test_the_budget_is_spent_before_the_memory_that_the_system_allows(query):
    done = prolog3("-c", f'ulimit -d {144 << 10}; exec "$0" run -q :reset -q "$1"', BINARY, query, binary="sh")
    assert done.returncode == 1 and "The memory budget of 32 MiB is spent" in done.stderr


def test_a_budget_beyond_the_limit_of_jupyterhub_draws_a_warning():
    told = prolog3("run", "-q", ":memory", "-q", ":memory 1G", MEM_LIMIT=str(600 << 20)).stderr.splitlines()
    assert "budget is 200 MiB" in told[0] and "budget is 1 GiB" in told[1] and "above 200 MiB" in told[2]
