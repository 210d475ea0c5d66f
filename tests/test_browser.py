"""What a user sees in JupyterLab, and in a notebook exported to HTML."""

import re

import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from harness import notebooks

AWKWARD = r"<script>alert(1)</script> &amp; $x$ $$y$$ \(z\) } \begin{a}\end{a}"
QUOTED = AWKWARD.replace("\\", "\\\\")
GALLERY = [
    "{641i = 133100, x + y >= 1/2}?",
    "{t = ff(gg(1), t)}?",
    "{p | q}?",
    f"?- member(X, [1, f(g('{QUOTED}'))]).",
]


@pytest.fixture(scope="module")
def gallery():
    return notebooks.executed(notebooks.of_cells(*GALLERY))


def assert_gallery_is_shown(outputs):
    """`outputs` are those of the cells of GALLERY."""
    system, tree, booleans, awkward = (outputs.nth(index) for index in range(len(GALLERY)))
    expect(system).to_contain_text("= 207 + 413/641 ≈ 207.644")
    numerator = system.get_by_text("133100").bounding_box()
    assert system.get_by_text("641", exact=True).first.bounding_box()["y"] >= numerator["y"] + numerator["height"] - 1

    for output in (tree, awkward):
        expect(output.locator("img")).to_be_hidden()
        output.locator("summary").click()
        expect(output.locator("img")).to_be_visible()
        assert output.locator("img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0

    booleans.get_by_text("Truth table").click()
    expect(booleans.locator("details tbody tr:visible")).to_have_text(["00✗", "01✓", "10✓", "11✓"])
    expect(awkward).to_contain_text(QUOTED)
    expect(awkward.locator("mjx-container, script")).to_have_count(0)


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_answers_look_the_same_untrusted_and_fresh(lab, gallery, theme):
    def looks(outputs):
        script = "all => all.map(each => [each.offsetWidth, each.offsetHeight, getComputedStyle(each).color])"
        return outputs.locator("*").evaluate_all(script)

    with lab.open(gallery, theme) as opened:
        outputs = opened.page.locator(".jp-OutputArea .prolog3")
        assert_gallery_is_shown(outputs)
        untrusted = looks(outputs)
        opened.run_all()
        assert_gallery_is_shown(outputs)
        assert looks(outputs) == untrusted


def test_answers_survive_export_to_html(browser, gallery):
    page = browser.new_page(offline=True)
    page.set_content(HTMLExporter().from_notebook_node(gallery)[0])
    assert_gallery_is_shown(page.locator(".prolog3"))


def test_run_all_goes_past_no_answer_and_stops_at_an_error(lab):
    cells = ["double(x, 2x) -> ;", "double(1, 3)?", "double(x, 14)?", "double(x y)?", "double(1, y)?"]
    with lab.open(notebooks.of_cells(*cells)) as opened:
        opened.run_all()
        expect(opened.output(0)).to_contain_text("double/2")
        expect(opened.output(1)).to_contain_text("No answer.")
        expect(opened.output(2)).to_contain_text("x = 7")
        expect(opened.output(3)).to_contain_text("Syntax error")
        expect(opened.cell(4).locator(".jp-InputPrompt")).to_have_text(re.compile(r"\[ \]"))
        expect(opened.output(4)).to_be_empty()


def test_a_table_grows_in_place_and_outlives_an_interrupt(lab):
    pause = "cpu_time(_T0), once((repeat, cpu_time(_T), _T - _T0 > 250))"
    with lab.open(notebooks.of_cells(f"?- X = first ; read(X) ; {pause}, X = third ; repeat, fail.")) as opened:
        opened.command("notebook:run-all-cells")
        output = opened.output(0)
        expect(output).to_contain_text("X = first")
        output.locator("input").fill("second.")
        output.locator("input").press("Enter")
        expect(output.locator("tbody tr")).to_have_text(["second", "third"])
        opened.command("notebook:interrupt-kernel")
        expect(output).to_contain_text("Stopped")
        expect(output.locator("tbody tr")).to_have_count(2)
