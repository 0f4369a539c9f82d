import faulthandler

import pytest

from tests.excel.harness import Excel
from tests.windows.real_system import RealSystem


@pytest.fixture
def start_excel():
    """The model of Excel, whose VBA reaches Python as it would in Excel."""
    faulthandler.disable()  # it would report as fatal each exception that COM handles itself
    system = RealSystem()
    yield lambda add_in=None: Excel(add_in, system)
    system.close()
