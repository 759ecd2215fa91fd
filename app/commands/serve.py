"""`virgule serve`."""

from argparse import Namespace

from app.server import serve
from app.settings import load_settings


def run(arguments: Namespace) -> None:
    names = ("host", "port", "workers", "wyoming_port")
    serve(load_settings(**{name: getattr(arguments, name) for name in names}))
