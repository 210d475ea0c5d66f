"""Clients that misbehave, vanish or never stop, against kernels that these tests start on loopback."""

import random
import socket
import subprocess
import sys
import time

import psutil
import pytest
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.session import Session

from harness import BINARY, PATIENCE, wait_until
from harness import kernel as kernels

MIB = 1 << 20
PROGRAM = "upto(N, N).\nupto(N, M) :- K is N + 1, upto(K, M).\nkept(yes)."


def assert_well(kernel):
    assert "{x = 2}" in kernel.run("{x = 1 + 1}?").text


def frames(session, kind="kernel_info_request"):
    return session.serialize(session.msg(kind, {}))


def answered(dealer, session, *messages):
    """Sends the messages and then a sound one, and counts the replies that come before that one's."""
    sentinel = session.msg("comm_info_request", {})
    for message in [*messages, session.serialize(sentinel)]:
        dealer.send_multipart(message)
    for count in range(len(messages) + 1):
        assert dealer.poll(PATIENCE * 1000), "no reply"
        if sentinel["msg_id"].encode() in dealer.recv_multipart()[3]:
            return count
    pytest.fail("more replies than requests")


@pytest.fixture
def dealer(kernel):
    with kernel.manager.connect_shell() as connected:
        yield connected


def test_a_wrong_or_missing_signature_is_ignored(kernel, dealer):
    assert answered(dealer, kernel.client.session, frames(Session(key=b"wrong")), frames(Session(key=b""))) == 0


def test_a_replayed_message_is_answered_once(kernel, dealer):
    message = frames(kernel.client.session)
    assert answered(dealer, kernel.client.session, message, message, message) == 1


def test_malformed_frames_are_ignored(kernel, dealer):
    session = kernel.client.session
    sound = frames(session)
    truncated = [sound[:length] for length in range(1, len(sound))]
    bad_headers = [[header, b"{}", b"{}", b"{}"] for header in [b"", b"[]", b"{}", b"\xff", b"[" * 10_000]]
    signed = [[b"<IDS|MSG>", session.sign(parts), *parts] for parts in bad_headers]
    assert answered(dealer, session, [b""], sound[1:], *truncated, *signed) == 0


@pytest.mark.parametrize("channel", ["shell", "control", "stdin", "iopub", "hb"])
def test_a_peer_that_does_not_speak_zmq_does_no_harm(kernel, channel):
    with socket.create_connection(("127.0.0.1", getattr(kernel.manager, f"{channel}_port"))) as stranger:
        stranger.sendall(b"GET / HTTP/1.1\r\n" * 8)
        assert_well(kernel)
    assert_well(kernel)


@pytest.mark.parametrize("kind", ["execute_request", "complete_request", "inspect_request", "history_request"])
@pytest.mark.parametrize("content", [{"code": 7}, b"not JSON"])
def test_unreadable_content_gets_an_error_reply(kernel, kind, content):
    assert kernel.finish(kernel.send(kind, content)).reply["ename"] == "RequestError"
    assert_well(kernel)


def test_a_cell_over_the_limit_is_refused_with_the_reason(kernel):
    assert "32 MiB" in kernel.run("%" * 33 * MIB).contents("error")[0]["evalue"]
    assert_well(kernel)


def test_two_clients_share_the_program_and_each_gets_its_own_replies(kernel):
    with kernels.connected(kernel.manager) as other:
        kernel.run(PROGRAM)
        cell = other.start("?- kept(X), read(Y).", allow_stdin=True)
        other.client.get_stdin_msg(timeout=PATIENCE)
        other.client.input("mine.")
        assert "X = yes, Y = mine" in other.finish(cell).text
        assert kernel.next_published(cell, "display_data")
        assert not kernel.client.stdin_channel.msg_ready() and not kernel.client.shell_channel.msg_ready()


def test_a_stalled_subscriber_holds_nobody_up(kernel):
    with zmq.Context() as context, context.socket(zmq.SUB) as stalled:
        stalled.rcvhwm, stalled.rcvbuf = 1, 4096
        stalled.subscribe(b"")
        stalled.connect(f"tcp://127.0.0.1:{kernel.manager.iopub_port}")
        wait_until(lambda: kernel.run("") and stalled.poll(0), "the subscription holds")
        for _ in range(20):
            assert len(kernel.run(f"?- forall(between(1, 500, _), write({'x' * 1000})).").printed) == 500_000


def test_a_client_may_vanish_while_its_cell_runs(kernel):
    with kernels.connected(kernel.manager) as other:
        other.start("?- read(X).", allow_stdin=True, stop_on_error=False)
    kernel.interrupt()
    assert_well(kernel)


def test_instant_reconnects_under_one_identity_are_all_answered(kernel):
    for _ in range(300):
        with kernel.manager.connect_shell(identity=b"returning") as dealer:
            assert answered(dealer, kernel.client.session) == 0


def test_the_kernel_exits_when_its_parent_dies(folder):
    connection, info = write_connection_file(str(folder / "connection.json"), ip="127.0.0.1")
    launcher = "import sys, jupyter_client; print(jupyter_client.launch_kernel(sys.argv[1:]).pid, flush=True); input()"
    command = [sys.executable, "-c", launcher, BINARY, "kernel", "-f", connection]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        orphan = psutil.Process(int(parent.stdout.readline()))
        wait_until(lambda: any(c.laddr.port == info["hb_port"] for c in orphan.net_connections("tcp")), "it listens")
        parent.kill()

    def has_exited():
        try:
            return orphan.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(has_exited, "the kernel exits")


def test_interrupts_at_random_moments_leave_the_program_intact(kernel, pytestconfig):
    chance = random.Random(1990)
    endless = [
        "?- upto(0, X), X < 0.",
        "?- upto(0, X), write(X), fail.",
        "?- upto(0, X), assertz(junk(X)), retract(junk(X)), fail.",
        "?- catch(findall(X, (upto(0, X), X < 0), _), _, true).",
        "upto(0, n) enum(x) fail, {0 <= x + y <= n, y >= 1, x >= 0}?",
    ]
    kernel.run(PROGRAM)
    for _ in range(pytestconfig.getoption("interrupts")):
        is_endless = chance.random() < 0.8
        cell = kernel.start(chance.choice(endless) if is_endless else PROGRAM, stop_on_error=False)
        time.sleep(chance.choice([0, 0.001, 0.02]) * chance.random())
        kernel.interrupt()
        assert kernel.finish(cell).reply.get("ename") in ["Interrupted", *([] if is_endless else [None])]
        assert kernel.run("?- kept(X).").text == "X = yes\n1 answer, no more."


def test_many_cells_leave_memory_flat(kernel, pytestconfig):
    cells = [PROGRAM, "?- upto(0, X).", "{x + y = 3, x >= 1/3}?", "?- write(text), nl.", "broken(.", ":more"]

    def memory_after(count):
        for number in range(count):
            kernel.run(cells[number % len(cells)], cell_id=f"cell{number % len(cells)}", stop_on_error=False)
        return kernel.process.memory_info().rss

    before = memory_after(200)
    assert memory_after(pytestconfig.getoption("cells")) - before < 4 * MIB


def test_the_memory_of_a_runaway_query_goes_back_to_the_system(kernel):
    before = kernel.process.memory_info().rss
    assert "memory budget" in kernel.run(":memory 128M\n?- findall(f(X), repeat, _).").reply["evalue"]
    assert kernel.process.memory_info().rss - before < 32 * MIB


def test_floods_of_atoms_do_not_add_up_beyond_the_cap(folder, monkeypatch):
    monkeypatch.setenv("MEM_LIMIT", str(192 * MIB))
    with kernels.started(folder) as kernel:
        for prefix in "abc":
            flood = kernel.run(f"?- between(1, inf, N), atom_concat({prefix}, N, _), fail.", stop_on_error=False)
        assert "atoms of earlier queries" in flood.reply["evalue"]
        assert kernel.process.memory_info().rss < 192 * MIB
        assert_well(kernel)


def test_an_endless_print_loop_is_cut_and_leaves_memory_flat(kernel):
    cell = kernel.start("?- repeat, write('a line that is printed over and over'), nl, fail.")
    assert "1 MB" in kernel.next_published(cell, "display_data")["content"]["data"]["text/plain"]
    before = kernel.process.memory_info().rss
    time.sleep(1)
    assert kernel.process.memory_info().rss - before < 4 * MIB
    kernel.interrupt()
    assert kernel.finish(cell).kinds == ["error", "status"]


def test_a_flood_of_answers_turns_plain_and_is_then_cut(kernel):
    flood = kernel.run(":limit 1000000\n?- between(1, 250000, X).")
    *_, last_answers, notice = flood.displays
    assert list(last_answers) == ["text/plain"] and "shown too much" in notice["text/plain"]
    assert_well(kernel)
