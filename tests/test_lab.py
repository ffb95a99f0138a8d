"""A chapter in a real JupyterLab, in a real browser."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import expect

CHAPTER = Path(__file__).parents[1] / "book" / "papers" / "market-freezes.ipynb"


@pytest.fixture
def lab(browser, tmp_path):
    """The address of the chapter in a server of our own, on loopback."""
    shutil.copy(CHAPTER, tmp_path)
    private = ("JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_WORKSPACES_DIR")
    options = (
        "--no-browser --allow-root --ip=127.0.0.1 --port=0 --expose-app-in-browser "
        f"--IdentityProvider.token={secrets.token_hex()} --LabApp.news_url=None "
        "--LabApp.extension_manager=readonly "
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
    )
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options.split()],
        cwd=tmp_path,
        env=os.environ | dict.fromkeys(private, str(tmp_path / "jupyter")),
    )
    try:
        for _ in range(600):
            files = [f for f in tmp_path.glob("jupyter/jpserver-*.json") if f.stat().st_size]
            if files or server.poll() is not None:
                break
            time.sleep(0.2)
        info = json.loads(files[0].read_text())
        yield f"{info['url']}lab/tree/{CHAPTER.name}?token={info['token']}"
    finally:
        server.terminate()
        with suppress(subprocess.TimeoutExpired):
            server.wait(20)
        server.kill()  # once it has stopped its kernels, an idle thread can keep it alive for ever
        server.wait()


def test_a_live_slider_redraws_its_figure(browser, lab):
    page = browser.new_page(viewport={"width": 1300, "height": 1000})
    page.set_default_timeout(120_000)
    expect.set_options(timeout=120_000)
    page.goto(lab)
    expect(page.locator(".jp-Notebook h1").first).to_contain_text("Market freezes")
    page.evaluate(
        """async () => {
        const {commands, shell} = window.jupyterapp;
        const panel = [...shell.widgets("main")].find(widget => widget.sessionContext);
        await panel.sessionContext.ready;
        const notebook = panel.content;
        const source = cell => cell.model.sharedModel.getSource();
        for (const text of ["p = Parameters()", "explorers.RATE.show(p)"]) {
            notebook.activeCellIndex = notebook.widgets.findIndex(c => source(c).includes(text));
            await commands.execute("notebook:run-cell");
        }
        await notebook.scrollToItem(notebook.activeCellIndex, "center");
    }"""
    )
    picture = page.locator("img.widget-image")
    expect(picture).to_have_js_property("naturalWidth", 980)
    before = picture.screenshot()
    source = picture.get_attribute("src")
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(page.locator(".widget-readout").first).to_have_text("0.345")
    expect(picture).not_to_have_attribute("src", source)
    assert picture.screenshot() != before
