"""The way from the office to the mathematics, without an office."""

import io
from types import SimpleNamespace

import pytest

from wiu_addin.calc.inside import link, protocol
from wiu_addin.runtime import Runtime


@pytest.mark.parametrize("platform", ["linux", "win32", "darwin"])
def test_numpy_is_loaded_into_the_office_on_linux_alone(monkeypatch, platform):
    monkeypatch.setattr(link, "sys", SimpleNamespace(platform=platform, modules={}, path=[]))
    monkeypatch.setattr(link, "_PACKAGES", ())
    monkeypatch.setattr(link, "Worker", lambda _: SimpleNamespace(evaluate=lambda *_: "worker"))
    settings = {"in_process": True, "binary_interface": link.binary_interface(), "paths": []}
    answer = link.Link(settings).evaluate("T3_DF", (2.0,))
    assert answer == (((4,),) if platform == "linux" else "worker")


def test_messages_larger_than_a_pipe_pass_both_ways():
    worker, count = link.Worker(Runtime.current()._asdict()), 30_000
    try:
        answer = worker.evaluate("T3_DF", (tuple((n + 1.0,) for n in range(count)),))
    finally:
        worker.stop()
    assert answer == tuple((2 * n + 2,) for n in range(count))


@pytest.mark.parametrize("kept", [0, 5, -1])
def test_half_a_message_is_never_taken_for_a_whole_one(kept):
    sent = io.BytesIO()
    protocol.send(sent, ((1.0, "Łódź"),))
    with pytest.raises(EOFError):
        protocol.receive(io.BytesIO(sent.getvalue()[:kept]))
