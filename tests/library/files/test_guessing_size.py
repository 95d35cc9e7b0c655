"""A new kind of file gets a format or an option, and no new rule of thumb."""

from pathlib import Path

from localspan.files.edge_list import guessing, headings


def test_the_code_that_guesses_a_layout_does_not_grow():
    sources = [*Path(guessing.__file__).parent.glob("*.py"), Path(headings.__file__)]
    assert sum(len(source.read_text().splitlines()) for source in sources) <= 1215
