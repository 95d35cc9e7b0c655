"""A Dask worker runs a plug-in only if it has the same one."""

from contextlib import ExitStack

import pytest

from dask_cluster import Cluster
from support import names

pytest.importorskip("distributed")

CHECK = ("check", "--level", "quick", "--engine", "real", "-a", "triangles", "--json")
SCALE = ("scale", "--tiny", "-a", "triangles", "--json")


@pytest.fixture
def cluster(site):
    with ExitStack() as stack:
        yield Cluster(stack, site.home)


@pytest.mark.slow
def test_a_worker_with_the_plug_in_gives_the_local_result(site, cluster, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", site.environment["PYTHONPATH"])
    cluster.add_worker()
    for command in (CHECK, SCALE):
        remote = site.run(*command, "--scheduler", cluster.address)
        assert (remote.returncode, remote.stdout) == (0, site.run(*command, "--jobs", 1).stdout)
    site.edit("local", "return OPEN", "return None")
    edited = site.run(*CHECK, "--scheduler", cluster.address)
    assert edited.returncode == 2
    assert names(edited.stderr, "worker", "version", "localspan-triangles")


@pytest.mark.slow
def test_a_worker_without_it_is_a_clear_error(site, cluster):
    cluster.add_worker()
    result = site.run(*CHECK, "--scheduler", cluster.address)
    assert result.returncode == 2
    assert names(result.stderr, "worker", "package", "triangles")
