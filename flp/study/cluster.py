"""Workers on a Dask cluster, for studies that outgrow one machine."""

from collections.abc import Iterator
from contextlib import contextmanager

from flp.engines.workers import Workers
from flp.model.errors import InputError

CONNECT_SECONDS = 10


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask. Install it with: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at “{address}”: {error}") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            raise InputError(f"The Dask scheduler at “{address}” has no workers.")
        with client.get_executor(pure=False) as executor:
            yield Workers(executor, threads)
