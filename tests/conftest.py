import shutil
from functools import cache

import pytest
from helpers import EXAMPLES
from hypothesis import Phase, settings
from playwright.sync_api import sync_playwright

import anchorcalcs
from anchorcalcs.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, phases=[Phase.generate]
)
settings.load_profile("seeded")


@pytest.fixture
def cli(capsys):
    """Run the command; gives its exit status, standard output and standard error."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """Gives the folder of an example's report, by the example's name."""

    @cache
    def report(name):
        folder = tmp_path_factory.mktemp(name)
        anchorcalcs.write_report(EXAMPLES / f"{name}.yaml", folder)
        return folder

    return report


@pytest.fixture
def plant_room(example):
    return example("plant-room")


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
