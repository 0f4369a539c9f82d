import pytest

from tests.excel.harness import Excel


@pytest.fixture
def excel():
    return Excel()


@pytest.fixture
def book(excel):
    return excel.open()
