"""No files import each other in a circle, even inside a function or behind TYPE_CHECKING."""

import networkx as nx
import pytest


def test_no_files_import_each_other_in_a_circle():
    grimp = pytest.importorskip("grimp", reason="it comes with the extra `lint`")
    packages = ("localspan_spec", "localspan", "localspan_networkx", "localspan_check")
    files = grimp.build_graph(*packages, cache_dir=None)
    imports = nx.DiGraph(
        (module, imported)
        for module in files.modules
        for imported in files.find_modules_directly_imported_by(module)
    )
    assert imports.number_of_edges() > 1000
    assert [part for part in nx.strongly_connected_components(imports) if len(part) > 1] == []
