"""hfmodels serve."""

import threading
import webbrowser
from typing import Annotated

import typer

from hfmodels.cli.console import note, working


def serve(
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port. 0 takes any free one.")
    ] = 8620,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the address, but do not open it.")
    ] = False,
) -> None:
    """Open the book with parameters that you can change, and a page for your own files."""
    from hfmodels.study.book import NO_TOOLS, has_tools
    from hfmodels.study.book.stored import StoredBook
    from hfmodels.web import server
    from hfmodels.web.guard import Key
    from hfmodels.web.jobs import Jobs

    with server.until_stopped(), server.listening(port) as listener, Jobs() as jobs:
        key = Key(listener.getsockname()[1])
        book = StoredBook() if has_tools() else None
        if book is None:
            note(f"Only the page for your own files is served. {NO_TOOLS}")
        elif book.is_built:
            book.prepare()
        else:
            with working("Building the book, which takes about a minute and is done only once"):
                book.prepare()

        def ready() -> None:
            note("hfmodels is at this address. Leave it running, and press Ctrl-C to stop it.")
            typer.echo(key.address)
            if not no_browser:  # a browser in the terminal would not return until it is closed
                threading.Thread(target=webbrowser.open, args=(key.address,), daemon=True).start()

        server.run(server.application(key, jobs, book), listener, ready)
