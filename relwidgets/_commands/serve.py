"""``relwidgets serve``: notebooks as web apps without code, through Voilà."""

import ipaddress
import logging
import os
import secrets
import threading
import uuid
import webbrowser
from functools import partial
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado import web
from traitlets.config import Config
from voila.app import Voila

from ..core import _checks as check
from ..core._errors import InputError
from ..core._resources import bundled
from . import notebooks
from .gallery import gallery_page, notebooks_in
from .templates import render

_IDLE_SECONDS = 900  # after which a kernel whose page has gone without a word is ended
_ARRIVAL_SECONDS = 180
_HARMLESS = ("is not trusted", "websocket_ping_timeout")  # warnings that would puzzle a teacher


class _Gallery(JupyterHandler):
    @web.authenticated
    def get(self) -> None:
        self.finish(gallery_page(Path(self.settings["voila"].root_dir)))


class _Kernels(AsyncMappingKernelManager):
    """Also counts the kernels that are still starting, as most are when a class arrives."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._starting: set[str] = set()

    @property
    def visitors(self) -> int:
        return len(self._starting.union(self.list_kernel_ids()))

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        name = options["kernel_id"] = str(uuid.uuid4())
        self._starting.add(name)
        try:
            return await super().start_kernel(**options)
        finally:
            self._starting.remove(name)


def _admit(limit: int, request: Any, notebook: Any, cwd: str) -> Any:
    """Each visitor costs a kernel's memory, so past the limit they are turned away."""
    if request.kernel_manager.visitors >= limit:
        request.set_status(503)
        raise web.Finish(render("full.html", limit=limit))
    request.xsrf_token  # noqa: B018 (sets the cookie without which a closing tab leaves its kernel)
    notebooks.drop_cells(notebook, notebooks.EDITOR_ONLY, notebooks.ABOUT_CODE)
    return notebook


class _Apps(Voila):
    in_browser = True

    def init_handlers(self) -> list[Any]:
        handlers = super().init_handlers()
        if self.notebook_path:
            return handlers
        listings = ("/voila/tree", "/voila/api/contents")  # Voilà's file browser
        kept = [h for h in handlers if h[0] != "/" and not h[0].startswith(listings)]
        return [("/", _Gallery), *kept]

    @property
    def display_url(self) -> str:
        """Voilà would hide a token that it did not make itself."""
        return str(super().display_url).replace("?token=...", f"?token={self.token}")

    def launch_browser(self) -> None:
        """Voilà calls this once it listens."""
        print(f"The apps are at {self.display_url}\nPress Ctrl+C to stop.", flush=True)
        if self.in_browser:
            threading.Thread(target=webbrowser.open, args=[self.display_url], daemon=True).start()


def serve(
    name: str | None, ip: str, port: int, token: str | None, visitors: int, browser: bool
) -> None:
    target = bundled("notebooks") if name is None else notebooks.find(name)
    if not target.is_dir():
        notebooks.read(target)
    elif not notebooks_in(target):
        raise InputError(f"there is no notebook in {target}")
    local = _is_local(ip)
    config = Config()
    config.VoilaConfiguration = Config(
        template="relwidgets",
        allow_template_override="NO",
        resources={"gallery": target.is_dir()},
        multi_kernel_manager_class=_Kernels,
        prelaunch_hook=partial(_admit, check.integer("--max-visitors", visitors, 1)),
    )
    config.MappingKernelManager = Config(cull_idle_timeout=_IDLE_SECONDS, cull_interval=60)
    # When a class arrives at once, the server is slow to read outputs, and by default drops them.
    config.VoilaExecutor = Config(
        iopub_timeout=_ARRIVAL_SECONDS,
        startup_timeout=_ARRIVAL_SECONDS,
        cell_error_instruction="The server's terminal shows why.",
    )
    config.KernelManager = Config(transport=notebooks.TRANSPORT)
    _Apps.clear_instance()
    app = _Apps.instance(  # Voilà's parts log to the one instance
        config=config,
        log_level="WARN",
        log_format="%(highlevel)s %(message)s",
        ip=ip,
        port=check.integer("--port", port, 1, 65_535),
        open_browser=True,
        token=secrets.token_urlsafe(12) if token is None and not local else token,
        # On this machine alone, a web page must not reach the apps under a name of its own.
        tornado_settings={"allow_remote_access": not local},
    )
    app.in_browser = browser
    for log in (app.log, logging.getLogger("tornado.general")):
        log.addFilter(lambda record: not any(text in str(record.msg) for text in _HARMLESS))
    if not local:
        who = "has the link" if app.token else "can reach this machine"
        print(f"Anyone who {who} can use the apps, over unencrypted HTTP.", flush=True)
    templates = str(Path(__file__).with_name("jupyter"))
    os.environ["JUPYTER_PATH"] = os.pathsep.join(
        filter(None, [templates, os.getenv("JUPYTER_PATH")])
    )
    notebooks.start_kernels_with_this_python()
    app.initialize([str(target)])
    app.start()


def _is_local(ip: str) -> bool:
    try:
        return ipaddress.ip_address(ip).is_loopback
    except ValueError:
        return ip == "localhost"
