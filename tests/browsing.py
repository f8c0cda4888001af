"""Starting and driving JupyterLab, for the browser tests and the explorer's benchmark."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, Request, build_opener

import nbformat

from mechlib.units.formatting import number

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def cell(explorer, name):
    """One number of an explorer's readout."""
    return explorer.locator(f'[data-name="{name}"]')


def shown(value):
    """A quantity's number as the readout writes it."""
    return number(value.magnitude).replace("-", "−")


def type_position(explorer, text):
    explorer.locator(".mlx-typed").fill(text)
    explorer.locator(".mlx-typed").press("Enter")


class Lab:
    """A JupyterLab that serves `home`/notebooks, and keeps all its own files under `home`."""

    def __init__(self, home):
        self.home, self.notebooks, self.token = home, home / "notebooks", secrets.token_hex(16)
        self.notebooks.mkdir(exist_ok=True)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        for plugin, values in SETTINGS.items():
            file = self.home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values), encoding="utf-8")
        own = {f"JUPYTER_{name}_DIR": name.lower() for name in ("CONFIG", "DATA", "RUNTIME")}
        own |= {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
        own |= {"IPYTHONDIR": "ipython"}
        options = [
            *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={self.port}", "--port-retries=0"),
            *(f"--IdentityProvider.token={self.token}", f"--ServerApp.root_dir={self.notebooks}"),
            *("--expose-app-in-browser", "--LabApp.extension_manager=readonly"),
        ]
        with (self.home / "log").open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "jupyterlab", *options],
                env=os.environ | {name: str(self.home / place) for name, place in own.items()},
                stdout=log,
                stderr=log,
            )
        deadline = time.monotonic() + 180
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                self._ask("status")
                return self
            except OSError:
                time.sleep(0.3)
        self.process.kill()
        raise RuntimeError("JupyterLab did not start:\n" + (self.home / "log").read_text(encoding="utf-8"))

    def __exit__(self, *_):
        try:
            self._ask("shutdown", "POST")  # which also ends its kernels
            self.process.wait(60)
        finally:
            self.process.kill()

    def _ask(self, what, method="GET"):
        request = Request(
            f"{self.url}/api/{what}", headers={"Authorization": f"token {self.token}"}, method=method
        )
        build_opener(ProxyHandler({})).open(request, timeout=30).close()

    def write(self, name, *cells):
        """A new notebook with these code cells."""
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
        notebook.metadata.kernelspec = KERNEL
        nbformat.write(notebook, self.notebooks / name)
        return name

    def open(self, page, name):
        """Open a notebook in a workspace of its own, and wait for its kernel."""
        page.goto(f"{self.url}/lab/workspaces/{secrets.token_hex(4)}?token={self.token}")
        page.wait_for_function("window.jupyterapp !== undefined")
        page.evaluate("async () => { await jupyterapp.restored; await jupyterapp.serviceManager.ready; }")
        self.command(page, "docmanager:open", path=name, kernel={"name": "python3"})
        page.wait_for_function(
            """() => {
              const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
              const splash = document.getElementById("jupyterlab-splash");
              return kernel?.connectionStatus === "connected" && !splash;
            }"""
        )

    def run_all(self, page):
        self.command(page, "notebook:run-all-cells")
        assert not page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_inner_texts()

    @staticmethod
    def command(page, name, **arguments):
        page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }", [name, arguments]
        )
