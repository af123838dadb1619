"""Where the app's scripts, samples and theme are: inside an installed wheel, or beside a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
APP_ROOT = _PACKAGE / "app" if (_PACKAGE / "app" / "streamlit_app.py").exists() else _PACKAGE.parent
