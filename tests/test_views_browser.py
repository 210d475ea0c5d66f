"""The views of a derivation in JupyterLab, trusted and not, and in a notebook exported to HTML."""

import base64
from xml.etree import ElementTree

import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from harness import notebooks

AWKWARD = r"'<script>&amp;$x$\\}'"
PROGRAM = f"colour(red).\ncolour({AWKWARD}).\nflag(A, B) :- colour(A), colour(B), dif(A, B)."
VIEWS = [
    ":trace ?- flag(A, B).",
    ":ports ?- flag(A, B).",
    ":tree ?- flag(A, B).",
    ":proof ?- flag(A, B).",
    ":why ?- flag(A, A).",
    ":step ?- colour(C).\n:step 2",
]


@pytest.fixture(scope="module")
def lesson():
    return notebooks.executed(notebooks.of_cells(PROGRAM, *VIEWS))


def words_in(image):
    assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    drawing = ElementTree.fromstring(base64.b64decode(image.get_attribute("src").split(",")[1]))
    return "\n".join(drawing.itertext())


def assert_views_are_readable(outputs):
    """`outputs` are those of the cells of the lesson."""
    trace, ports, tree, proof, why, step = (outputs.nth(1 + index) for index in range(len(VIEWS)))
    for text in ("Answer 1", "Answer 2", "backtrack to state 2", "rule 1 (cell 1, line 3)"):
        expect(trace.get_by_text(text).first).to_be_visible()
    for output in (trace, ports, proof, why, step):
        expect(output).to_contain_text(AWKWARD)
        expect(output.locator("mjx-container")).to_have_count(0)
    expect(ports).to_contain_text("REDO")
    expect(why).to_contain_text("cannot all hold")
    assert all(words in words_in(tree.locator("img")) for words in (AWKWARD, "✗ fails", "✓ A = red"))
    assert f"colour({AWKWARD})" in words_in(proof.locator("img").first)


def test_a_trace_is_clicked_through(lab):
    with lab.open(notebooks.of_cells(PROGRAM, VIEWS[0])) as opened:
        opened.run_all()
        trace = opened.output(1)
        states = trace.locator(".prolog3-state:visible > b")
        back, forward, answer = (trace.get_by_role("button", name=name) for name in ("Back", "Forward", "Next answer"))
        expect(states).to_have_text(["0"])
        expect(back).to_be_disabled()
        forward.click()
        forward.click()
        expect(states).to_have_text(["1", "2"])
        expect(trace.get_by_text("colour(red).").first).to_be_visible()
        back.click()
        expect(states).to_have_text(["0", "1"])
        for number in (1, 2):
            expect(trace.get_by_text(f"Answer {number}")).to_be_hidden()
            answer.click()
            expect(trace.get_by_text(f"Answer {number}")).to_be_visible()
        expect(answer).to_be_disabled()
        slider = trace.get_by_role("slider")
        slider.fill("2")
        expect(states).to_have_text(["1", "2"])
        slider.press("ArrowRight")
        expect(states).to_have_text(["2", "3"])
        trace.get_by_role("button", name="Show all").click()
        expect(states).to_have_count(trace.locator(".prolog3-state").count())


def test_a_live_cell_is_highlighted(lab):
    with lab.open(notebooks.of_cells("")) as opened:
        editor = opened.cell(0).locator(".cm-content")
        editor.fill(":trace ?- colour(Shade, 42). % a remark")

        def colour(text):
            token = editor.locator("span", has_text=text).last
            return token.evaluate("token => getComputedStyle(token).color")

        assert len({colour(text) for text in (":trace", "Shade", "42", "a remark")}) == 4


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_an_untrusted_trace_is_a_list(lab, lesson, theme):
    with lab.open(lesson, theme) as opened:
        outputs = opened.page.locator(".jp-Cell .jp-OutputArea")
        assert_views_are_readable(outputs)
        expect(outputs.locator(".prolog3 :is(button, input, script)")).to_have_count(0)
        expect(outputs.nth(1)).not_to_contain_text("currentScript")


def test_views_survive_export_to_html(browser, lesson):
    page = browser.new_page(offline=True)
    page.set_content(HTMLExporter().from_notebook_node(lesson)[0])
    outputs = page.locator(".jp-Cell .jp-OutputArea")
    assert_views_are_readable(outputs)
    page.get_by_role("button", name="Step through").click()
    expect(outputs.nth(1).locator(".prolog3-state:visible")).to_have_count(1)
