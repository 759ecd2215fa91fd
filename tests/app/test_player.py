"""Playing, through a real ffplay whose sound device is a file."""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
import psutil
import pytest

from phrasing import SetupError
from virgule.commands import player
from virgule.commands.player import Player

RATE = 22050
TONE = (9000 * np.sin(2 * np.pi * 440 * np.arange(RATE) / RATE)).astype(np.int16)


@pytest.fixture
def no_player(monkeypatch, tmp_path):
    """Whatever this machine has, nothing is played aloud."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(player, "_portaudio", lambda: None)


@pytest.fixture
def loudspeaker(program, request, monkeypatch, tmp_path):
    (tmp_path / "ffplay").symlink_to(program("ffplay"))
    request.getfixturevalue("no_player")
    monkeypatch.setenv("SDL_AUDIODRIVER", "disk")
    monkeypatch.setenv("SDL_DISKAUDIOFILE", str(tmp_path / "heard.raw"))
    return tmp_path / "heard.raw"


def sounding(loudspeaker):
    samples = np.fromfile(loudspeaker, "<i2")
    return samples[samples != 0]


def ffplay():
    [process] = [each for each in psutil.Process().children() if each.name() == "ffplay"]
    return process


def test_every_sample_is_played_before_the_block_is_left(loudspeaker):
    with Player() as playing:
        for block in np.split(TONE, 5):
            playing.write(block, RATE)
    assert np.array_equal(sounding(loudspeaker), TONE[TONE != 0])


def test_speech_is_taken_well_ahead_of_the_device_but_not_without_end(loudspeaker):
    with ThreadPoolExecutor(1) as speaker, pytest.raises(KeyboardInterrupt), Player() as playing:
        playing.write(TONE, RATE)
        ffplay().suspend()
        speaker.submit(playing.write, np.tile(TONE, 20), RATE).result(timeout=60)
        assert not wait([speaker.submit(playing.write, np.tile(TONE, 300), RATE)], timeout=1).done
        raise KeyboardInterrupt


def test_an_interruption_ends_the_player(loudspeaker):
    with pytest.raises(KeyboardInterrupt), Player() as playing:
        playing.write(TONE, RATE)
        process = ffplay()
        raise KeyboardInterrupt
    assert not process.is_running()


def test_a_player_that_dies_is_an_error_and_not_silence(loudspeaker):
    with pytest.raises(SetupError, match="ffplay failed"), Player() as playing:
        playing.write(TONE, RATE)
        ffplay().kill()
        playing.write(TONE, RATE)


def test_a_player_that_dies_is_noticed_before_the_book_ends(loudspeaker):
    with pytest.raises(SetupError, match="ffplay failed"), Player() as playing:
        playing.write(TONE, RATE)
        ffplay().kill()
        playing.write(np.tile(TONE, 300), RATE)
        pytest.fail("All of it was taken.")


def test_with_no_player_the_message_says_what_to_install(no_player):
    with pytest.raises(SetupError, match=r"no audio player\. .*install .* -o FILE"):
        Player()


@pytest.mark.parametrize("broken", ["SDL_AUDIODRIVER", "SDL_DISKAUDIOFILE"])
def test_a_missing_device_is_found_before_any_speech_is_made(loudspeaker, monkeypatch, broken):
    monkeypatch.setenv(broken, "/no/such/thing")
    with pytest.raises(SetupError, match=r"No sound device could be opened\. ffplay "):
        Player()
