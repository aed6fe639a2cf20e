"""Work spread over threads, with a bounded backlog."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

BACKLOG = 3  # items for each worker that may be under way or waiting to be taken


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
        yield from pool.map(function, items, buffersize=BACKLOG * threads)
    finally:
        pool.shutdown(cancel_futures=True)


def _interrupted(error: BaseException | None) -> bool:
    """Ctrl-C inside a compiled function comes out of numba as the cause of a SystemError."""
    return error is not None and (isinstance(error, KeyboardInterrupt) or _interrupted(error.__cause__))
