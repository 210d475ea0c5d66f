"""Every notebook holds the outputs that it gives today. `make notebooks` stores them anew."""

import pytest

from harness import notebooks


@pytest.mark.parametrize("path", notebooks.NOTEBOOKS, ids=lambda path: path.stem)
def test_stored_outputs_are_current(path):
    stored = notebooks.read(path)
    for fresh, kept in zip(notebooks.executed(stored, path.parent).cells, stored.cells, strict=True):
        assert fresh.get("outputs") == kept.get("outputs"), kept.source


def test_nbclient_keeps_only_the_last_state_of_a_growing_table():
    program = "pause :- cpu_time(T0), repeat, cpu_time(T), T - T0 > 250, !.\nslow(1).\nslow(2) :- pause."
    (output,) = notebooks.executed(notebooks.of_cells(program, "?- slow(X).")).cells[1].outputs
    assert output.data["text/plain"] == "X = 1\nX = 2\n2 answers, no more."
