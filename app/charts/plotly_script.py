"""Plotly's JavaScript, which every page with a chart loads."""

from importlib.metadata import version
from importlib.resources import files

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse

from app.core.web.static_files import FOR_GOOD
from app.core.web.templating import environment

PLOTLY_ADDRESS = "/static/plotly.min.js"
PLOTLY_FILE = str(files("plotly") / "package_data" / "plotly.min.js")
PLOTLY_VERSION = version("plotly")

router = APIRouter()


@router.get(PLOTLY_ADDRESS)
def plotly_script() -> Response:
    """Served from the installed package, unchanged. Its licence stands at its top."""
    caching = {"Cache-Control": FOR_GOOD}
    return FileResponse(PLOTLY_FILE, media_type="text/javascript", headers=caching)


def register() -> None:
    environment.globals.update(plotly_address=f"{PLOTLY_ADDRESS}?v={PLOTLY_VERSION}")
