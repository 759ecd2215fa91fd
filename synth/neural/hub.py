"""Fetch a voice's files from Hugging Face."""

import shutil
from pathlib import Path

from phrasing.errors import SetupError


def fetch(repository: str, name: str, destination: Path) -> None:
    """Put a repository's file at `destination`, whole or not at all.

    A terminal shows a progress bar. A download that is cut off goes on from there the next time.
    """
    from huggingface_hub import hf_hub_download

    partial = destination.with_name(f".{destination.name}.partial")
    try:
        partial.mkdir(parents=True, exist_ok=True)
        Path(hf_hub_download(repository, name, local_dir=partial)).replace(destination)
    except Exception as error:
        if not any(file.stat().st_size for file in partial.rglob("*.incomplete")):
            shutil.rmtree(partial, ignore_errors=True)
        raise SetupError(
            f"Cannot download {name} from {repository}: {first_line(error)} Try again, or save "
            f"https://huggingface.co/{repository}/resolve/main/{name} as {destination}"
        ) from error
    shutil.rmtree(partial, ignore_errors=True)


def first_line(error: Exception) -> str:
    """The hub's errors run to paragraphs."""
    return (str(error).strip() or type(error).__name__).splitlines()[0].rstrip(".") + "."
