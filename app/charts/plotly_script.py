"""Plotly's full bundle, at its released address. Pages load a smaller one, from static/charts/."""

from importlib.resources import files

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse

from app.core.web.static_files import FOR_GOOD

PLOTLY_FILE = str(files("plotly") / "package_data" / "plotly.min.js")

router = APIRouter()


@router.get("/static/plotly.min.js")
def plotly_script() -> Response:
    """Served from the installed package, unchanged. Its licence stands at its top."""
    caching = {"Cache-Control": FOR_GOOD}
    return FileResponse(PLOTLY_FILE, media_type="text/javascript", headers=caching)
