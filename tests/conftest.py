import pytest
from helpers import EXAMPLES
from hypothesis import Phase, settings

import anchorcalcs
from anchorcalcs.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, phases=[Phase.generate])
settings.load_profile("seeded")


@pytest.fixture
def cli(capsys):
    """Run the command; gives its exit status, standard output and standard error."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def plant_room(tmp_path_factory):
    """The folder of the README example's report."""
    folder = tmp_path_factory.mktemp("plant-room")
    anchorcalcs.write_report(EXAMPLES / "plant-room.yaml", folder)
    return folder
