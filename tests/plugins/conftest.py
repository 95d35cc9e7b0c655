import pytest

from plugins.installing import PARTER, Site


@pytest.fixture
def site(tmp_path):
    """The example plug-in is installed."""
    site = Site(tmp_path)
    site.install_example()
    return site


@pytest.fixture(scope="module")
def parter(tmp_path_factory):
    """The reconstructions of the LCAs of Parter et al. are installed."""
    site = Site(tmp_path_factory.mktemp("parter"))
    site.install_example(PARTER)
    return site
