"""The messages of a well-behaved client."""

import signal

import pytest
import zmq

from harness import PATIENCE, wait_until
from harness import kernel as kernels

ENDLESS = "?- repeat, fail."
BUSY_THEN_IDLE = [{"execution_state": "busy"}, {"execution_state": "idle"}]
COLOURS = "colour(red) -> ; colour(green) -> ;"


@pytest.mark.parametrize("transport", ["tcp", "ipc"])
def test_all_five_channels_are_served_while_a_cell_waits(folder, transport):
    with kernels.started(folder, transport) as kernel:
        cell = kernel.start("?- read(X).", allow_stdin=True)
        assert kernel.client.get_stdin_msg(timeout=PATIENCE)["parent_header"]["msg_id"] == cell
        info = kernel.finish(kernel.send("kernel_info_request", {}, channel="control"), "control")
        assert info.reply["protocol_version"] == "5.4"
        with kernel.manager.connect_hb() as heartbeat:
            heartbeat.send(b"ping")
            assert heartbeat.poll(PATIENCE * 1000, zmq.POLLIN) and heartbeat.recv() == b"ping"
        kernel.client.input("pâté(1).")
        assert "X = pâté(1)" in kernel.finish(cell).text


@pytest.mark.parametrize("transport", ["tcp", "ipc"])
def test_a_killed_kernel_can_be_restarted_on_the_same_addresses(folder, transport):
    with kernels.started(folder, transport) as kernel:
        kernel.run(COLOURS)
        kernel.manager.restart_kernel(now=True)
        with kernels.connected(kernel.manager) as again:
            assert again.run("colour(x)?").reply["ename"] == "RuntimeError"


def test_an_empty_key_means_no_signing(folder):
    with kernels.started(folder, key=b"") as kernel:
        assert "{x = 2}" in kernel.run("{x = 1 + 1}?").text


@pytest.mark.parametrize("channel", ["shell", "control"])
@pytest.mark.parametrize("kind", ["kernel_info_request", "comm_msg", "comm_close", "request_from_the_future"])
def test_busy_and_idle_surround_every_request(kernel, channel, kind):
    published = kernel.until_idle(kernel.send(kind, {"unknown": 1}, channel=channel))
    assert [message["content"] for message in published] == BUSY_THEN_IDLE


def test_comms_are_declined(kernel):
    published = kernel.until_idle(kernel.send("comm_open", {"comm_id": "c1", "target_name": "widget", "data": {}}))
    assert (published[1]["msg_type"], published[1]["content"]["comm_id"]) == ("comm_close", "c1")
    assert kernel.ask("comm_info_request") == {"status": "ok", "comms": {}}


def test_only_stored_cells_are_counted_and_silent_ones_show_nothing(kernel):
    assert kernel.run("{x = 1}?").reply["execution_count"] == 1
    assert kernel.run("{x = 1}?", store_history=False).reply["execution_count"] == 1
    for code in [COLOURS, "outl(1)?", "?- throw(ball).", ""]:
        silent = kernel.run(code, silent=True)
        assert (silent.kinds, silent.reply["execution_count"]) == (["status", "status"], 1)
    last = kernel.run("colour(x)?")
    assert last.contents("execute_input") == [{"code": "colour(x)?", "execution_count": 2}]
    assert last.text == "{x = red}\n{x = green}\n2 answers, no more."


def test_user_expressions_are_queries(kernel):
    values = kernel.run(COLOURS, user_expressions={"good": "colour(x)?", "bad": "throw(ball)"}).reply[
        "user_expressions"
    ]
    assert values["good"]["data"]["text/plain"].startswith("{x = red}\n{x = green}")
    assert values["bad"]["status"] == "error" and "ball" in values["bad"]["evalue"]


def test_an_edited_cell_takes_back_what_it_no_longer_defines(kernel):
    kernel.run(COLOURS, cell_id="a")
    kernel.run("shape(round) -> ;", cell_id="a")
    assert kernel.run("colour(x)?", cell_id="b").status == "error"
    assert "{x = round}" in kernel.run("shape(x)?", cell_id="b").text


def test_no_answer_is_a_result(kernel):
    none = kernel.run("{x > 1, x < 1}?")
    assert (none.status, none.text) == ("ok", "No answer.")


def test_the_last_line_tells_how_to_get_more(kernel):
    first = kernel.run("?- between(1, 25, X).").text.splitlines()
    assert first[19:] == ["X = 20", "20 answers so far; more may follow. Run :more to go on."]
    assert kernel.run(":more").text.splitlines()[4:] == ["X = 25", "25 answers, no more."]


def test_halt_ends_only_the_cell(kernel):
    assert kernel.run("?- halt.").status == "ok"
    assert "{x = 1}" in kernel.run("{x = 1}?").text


def test_every_syntax_error_is_shown_with_its_line(kernel):
    failed = kernel.run("good(1).\nbad(1 2).\nworse(]).")
    (error,) = failed.contents("error")
    assert failed.reply["ename"] == error["ename"] == "SyntaxError"
    assert "bad(1 2)" in error["traceback"][0] and "^" in error["traceback"][0] and "worse(])" in error["traceback"][1]


def test_answers_and_output_come_while_the_query_runs(kernel):
    cell = kernel.start("?- write(thinking), (X = 1 ; repeat, fail).")
    assert kernel.next_published(cell, "stream")["content"]["text"] == "thinking"
    assert kernel.next_published(cell, "display_data")["content"]["data"]["text/plain"] == "X = 1"
    kernel.interrupt()
    assert kernel.reply(cell)["ename"] == "Interrupted"


@pytest.mark.parametrize(("stop_on_error", "status"), [(True, "aborted"), (False, "ok")])
def test_cells_queued_behind_an_error(kernel, stop_on_error, status):
    failing = kernel.start("?- read(X), throw(X).", allow_stdin=True, stop_on_error=stop_on_error)
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    queued = [kernel.submit("{x = 1}?"), kernel.send("kernel_info_request", {}), kernel.submit("{x = 2}?")]
    # The control channel's reply shows that the kernel has had its turn to read the queued requests.
    kernel.reply(kernel.send("kernel_info_request", {}, channel="control"), "control")
    kernel.client.input("ball.")
    assert [kernel.finish(request).status for request in [failing, *queued]] == ["error", status, "ok", status]
    assert kernel.run("{x = 3}?").status == "ok"


def test_input_is_asked_for_only_where_it_is_allowed(kernel):
    assert kernel.run("?- read(X).", allow_stdin=False).status == "error"
    assert not kernel.client.stdin_channel.msg_ready()


def test_ctrl_d_is_the_end_of_input(kernel):
    cell = kernel.start("?- read(X).", allow_stdin=True)
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    kernel.client.input("\x04")
    assert "X = end_of_file" in kernel.finish(cell).text


@pytest.mark.parametrize("by_signal", [False, True], ids=["message", "signal"])
@pytest.mark.parametrize("code", [ENDLESS, "?- read(X).", "?- repeat, write(flood), fail."])
def test_an_interrupt_stops_the_cell_and_keeps_the_program(kernel, code, by_signal):
    kernel.run(COLOURS)
    cell = kernel.start(code, allow_stdin=True)
    if "read" in code:
        kernel.client.get_stdin_msg(timeout=PATIENCE)
    if "flood" in code:
        kernel.next_published(cell, "stream")
    if by_signal:
        kernel.process.send_signal(signal.SIGINT)
    else:
        kernel.manager.interrupt_kernel()
    assert kernel.finish(cell).reply["ename"] == "Interrupted"
    assert "{x = green}" in kernel.run("colour(x)?").text


def test_an_idle_interrupt_does_not_hit_the_next_cell(kernel):
    kernel.interrupt()
    assert kernel.run("?- between(1, 10000, _), fail.").text == "No answer."


@pytest.mark.parametrize("channel", ["control", "shell"])
def test_shutdown_is_answered_while_a_query_runs(kernel, channel):
    kernel.start(ENDLESS)
    request = kernel.send("shutdown_request", {"restart": True}, channel=channel)
    assert kernel.finish(request, channel).reply == {"status": "ok", "restart": True}
    wait_until(lambda: not kernel.manager.is_alive(), "the kernel exits")
    assert kernel.manager.provisioner.process.returncode == 0


def test_completion_counts_code_points(kernel):
    kernel.run("pâté_chaud(1) -> ;")
    code = 'outm("😀é") pâté_c(x)?'
    found = kernel.ask("complete_request", code=code, cursor_pos=code.index("(x)"))
    assert found["matches"] == ["pâté_chaud"]
    assert code[found["cursor_start"] : found["cursor_end"]] == "pâté_c"
    assert kernel.ask("complete_request", code="é", cursor_pos=99)["status"] == "ok"


def test_inspection_finds_the_users_rules(kernel):
    kernel.run(COLOURS)
    assert "green" in kernel.ask("inspect_request", code="% 😀😀\ncolour(x)?", cursor_pos=7)["data"]["text/plain"]
    assert kernel.ask("inspect_request", code="nowhere", cursor_pos=3)["found"] is False


def test_history(kernel):
    one, two = "{x = 1}?", "{y = 2}?"
    for code in [one, two, one]:
        kernel.run(code)
    kernel.run("{z = 3}?", store_history=False)

    def history(access, **options):
        return kernel.ask("history_request", hist_access_type=access, raw=True, **options)["history"]

    assert history("tail", n=2) == [[1, 2, two], [1, 3, one]]
    assert history("tail", n=1, output=True) == [[1, 3, [one, None]]]
    assert history("range", session=0, start=1, stop=3) == [[1, 1, one], [1, 2, two]]
    assert history("range", session=-1, start=1, stop=3) == []
    assert history("search", pattern="{x*") == [[1, 1, one], [1, 3, one]]
    assert history("search", pattern="{? = 1*", unique=True) == [[1, 3, one]]


@pytest.mark.parametrize("command", ["trace", "step", "ports", "tree", "proof", "why"])
def test_a_view_can_be_interrupted(kernel, command):
    query = "?- write(started), nl, numlist(1, 50000, L), subtract(L, L, _), union(L, L, _), fail."
    cell = kernel.start(f":{command} {query}" + ("\n:step 9" if command == "step" else ""))
    kernel.next_published(cell, "stream")
    kernel.interrupt()
    assert kernel.finish(cell).reply["ename"] == "Interrupted"
    assert "State 1" in kernel.run(":trace ?- true, true.").text
