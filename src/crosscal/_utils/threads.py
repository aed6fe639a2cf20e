"""Work spread over threads, with a bounded backlog."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor


def in_threads[Item, Result](
    function: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    """Like `map`. Only a few items are under way at once, so memory does not grow with their number."""
    if threads <= 1:
        try:
            yield from map(function, items)
        except SystemError as error:
            if _interrupted(error):
                raise KeyboardInterrupt from None
            raise
        return
    pool = ThreadPoolExecutor(threads)
    try:
        pending: deque[Future[Result]] = deque()
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > 3 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _interrupted(error: BaseException | None) -> bool:
    """Ctrl-C inside a compiled function comes out of numba as the cause of a SystemError."""
    return error is not None and (isinstance(error, KeyboardInterrupt) or _interrupted(error.__cause__))
