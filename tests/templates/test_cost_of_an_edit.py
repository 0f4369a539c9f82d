import pytest

from tools import session
from tools.workers import at_each_call, through_worker


@pytest.fixture(scope="module")
def calls_of_an_edit(system_soffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("counting")
    log = folder / "calls"
    note = f"print(name, file=open('{log}', 'a'))"
    study = f"lambda *given, name='study', run=spread.study: {note} or run(*given)"
    prelude = f"{at_each_call(note)}; from wiu_addin.stats import spread; spread.study = {study}"
    profile = through_worker(system_soffice, folder, prelude)

    def edit(name, cell):
        with office.open_template(name) as book:
            book.sheet_rows()
            log.write_text("")
            book[cell] = 45
            book.sheet_rows()
            return log.read_text().split()

    with session.start(system_soffice, profile) as office:
        yield edit


def test_a_new_value_costs_at_most_60_calls_and_one_for_each_surface(calls_of_an_edit):
    calls = calls_of_an_edit("sequential_updating", "A12")
    assert calls.count("BAYES_JOINT") == 4
    assert len(calls) <= 60


def test_only_its_own_sheet_reruns_the_study(calls_of_an_edit):
    assert "study" not in calls_of_an_edit("sd_estimators", "A13")
    assert calls_of_an_edit("sd_estimators", "Study!A5").count("study") == 1
