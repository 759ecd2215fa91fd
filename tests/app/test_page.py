"""The web page, in headless Chromium."""

import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

import phrasing
import synth
from tests.measures import seconds

BOTTLE = "Andrea moved the bottle under the bridge."
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "bottle.wav"
    marked = '<speak><break time="700ms"/>Andrea moved the bottle<break time="400ms"/> under the bridge.<break time="20s"/></speak>'
    synth.speak(phrasing.phrase(marked, input_format="ssml")).save(path)
    return path


@pytest.fixture(scope="module")
def browser(program, recording):
    flags = [
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-audio-capture={recording}",
    ]
    path = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", *flags]
        )


@pytest.fixture
def page(browser, server):
    faults = []
    with browser.new_context(
        permissions=["clipboard-read", "clipboard-write", "microphone"]
    ) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "console",
            lambda message: "Content Security" in message.text and faults.append(message.text),
        )
        page.on(
            "request",
            lambda request: (
                server.url in request.url
                or request.url.startswith("data:")
                or faults.append(request.url)
            ),
        )
        page.goto(server.url)
        expect(page.locator("#with-phrasing canvas")).to_have_attribute("data-ready", "true")
        yield page
    assert faults == []


def write(page, text):
    page.fill("#text", text)
    expect(page.locator("#phrased .word").first).to_have_text(text.split()[0])
    expect(page.locator("#status")).to_have_text("")


def copied(page, label):
    page.evaluate("navigator.clipboard.writeText('')")
    page.get_by_role("button", name=label).click()
    expect(page.locator("#status")).to_have_text("Copied.")
    return page.evaluate("navigator.clipboard.readText()")


def test_the_first_example_is_one_click_from_sound(page):
    page.locator(".gap.primary").first.hover()
    expect(page.locator("#detail")).to_contain_text("salience")
    for name in ("With phrasing", "Punctuation only"):
        page.get_by_role("button", name=name, exact=True).click()
        expect(page.locator(".word.spoken")).to_have_count(1)
        expect(page.locator(".play[aria-pressed=true]")).to_have_text(name)


@pytest.mark.parametrize(
    ("example", "word"), [("Ambiguity", "Andrea"), ("Markdown", "Friday"), ("Mandarin", "我")]
)
def test_each_example_has_trees_and_a_comparison(page, example, word):
    page.get_by_role("button", name=example).click()
    for drawing in ("#syntax-tree svg", "#prosody-tree svg", "#phonological-words"):
        expect(page.locator(drawing)).to_contain_text(word)
    page.get_by_role("button", name="Compare the models").click()
    expect(page.locator("#comparison dd")).to_have_count(2 if example == "Mandarin" else 5)


def test_a_gap_is_changed_by_mouse_and_keyboard_and_the_change_is_heard(page, tmp_path):
    write(page, "Dogs don't bark here.")

    def downloaded(label):
        with page.expect_download() as download:
            page.get_by_role("button", name=label).click()
        return download.value.path().read_bytes()

    before = seconds(downloaded("Download audio"))
    page.locator(".gap").first.click()
    for key in ("3", "ArrowRight", "0", "ArrowUp", "End", "3"):
        page.keyboard.press(key)
    assert copied(page, "Copy marked text") == "Dogs || don't ! bark || here."
    assert seconds(downloaded("Download audio")) > before + 0.25
    assert downloaded("Download captions").startswith(b"WEBVTT")
    assert copied(page, "Copy SSML").count("<break") == 3
    subprocess.run(
        ["sh", "-c", copied(page, "Copy curl command") + " -s --noproxy '*'"],
        cwd=tmp_path,
        check=True,
    )
    assert seconds((tmp_path / "speech.wav").read_bytes()) > before + 0.25


def test_an_edited_parse_is_used_and_a_bad_one_is_explained(page):
    write(page, "Dogs bark.")
    page.get_by_text("Edit the parse").click()
    page.fill("#syntax", "(S (NP")
    page.get_by_role("button", name="Use this parse").click()
    expect(page.get_by_role("alert")).to_contain_text("Malformed tree")
    page.fill("#syntax", "(FRAG (NP (NNS Dogs) (NN bark)))")
    page.get_by_role("button", name="Use this parse").click()
    expect(page.locator("#syntax-tree")).to_contain_text("FRAG")
    expect(page.locator("#phonological-phrases span")).to_have_text(["Dogs bark"])


@pytest.mark.parametrize("source", ["upload", "microphone"])
def test_a_users_own_reading_is_applied(page, recording, source):
    write(page, BOTTLE)
    if source == "upload":
        page.set_input_files("#upload", recording)
    else:
        page.get_by_role("button", name="Record this sentence").click()
        page.get_by_role("button", name="Stop recording").wait_for()
        page.wait_for_timeout(5500)
        page.get_by_role("button", name="Stop recording").click()
    page.get_by_role("button", name="Say it my way").click()
    assert "bottle || under" in copied(page, "Copy marked text")


def test_text_is_never_markup(page, client):
    write(page, 'Try <img src=x onerror="alert(1)"> </text><script>x</script> now')
    expect(page.locator("#phrased")).to_contain_text("<img")
    assert page.locator("main img, main script").count() == 0
    assert "default-src 'none'" in client.get("/").headers["content-security-policy"]


def test_it_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_api_docs_load_nothing_from_outside_and_run(page, server):
    page.goto(f"{server.url}/docs")
    page.get_by_text("/v1/phrasing").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("prosody_tree")
