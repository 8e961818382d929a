"""mfbp app"""

import socket
from argparse import ArgumentParser, Namespace

from mfbp.paths import APP_ROOT

_EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on (default: this machine only)"
    )
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(args: Namespace) -> None:
    from streamlit.web import cli

    from mfbp.ui.offline import forbid_lookups

    forbid_lookups()
    shown = socket.gethostname() if args.host in _EVERY_ADDRESS and args.no_browser else args.host
    # The rest of the settings are in .streamlit/config.toml, beside app.py.
    flags = [f"--server.address={args.host}", "--browser.gatherUsageStats=false"]
    flags += [f"--browser.serverAddress={shown}"] if shown not in _EVERY_ADDRESS else []
    flags += [f"--server.port={args.port}"] if args.port is not None else []
    flags += ["--server.headless=true"] if args.no_browser else []
    cli.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="streamlit")
