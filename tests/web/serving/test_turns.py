import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

from anyio import to_thread

from rubrika.web.serving import turns


def answered(*works):
    """Runs each in a request of its own, all at once."""

    async def app(scope, receive, send):
        return await to_thread.run_sync(scope["work"])

    async def crowd():
        taking_turns = turns.Turns(app)
        await asyncio.gather(
            *(taking_turns({"type": "http", "work": w}, None, None) for w in works)
        )

    # In this thread, a browser test may have left a loop running.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, crowd()).result()


def test_quick_requests_run_one_at_a_time(monkeypatch):
    monkeypatch.setattr(turns, "TURN_SECONDS", 60)
    alone, outcomes = threading.Lock(), []

    def work():
        outcomes.append(is_alone := alone.acquire(blocking=False))
        threading.Event().wait(0.005)
        if is_alone:
            alone.release()

    answered(*[work] * 10)
    assert outcomes == [True] * 10


def test_requests_that_wait_or_work_long_are_passed():
    last_has_run = threading.Event()

    def waiting():
        assert last_has_run.wait(60)

    def working():
        for _ in range(10**9):
            if last_has_run.is_set():
                return
        raise AssertionError("It was never passed")

    answered(*[waiting] * 8, working, working, last_has_run.set)
