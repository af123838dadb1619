"""The app's entry: navigation only. The theme is in .streamlit/config.toml."""

from flp.ui.session.starting import safe_from_imports
from flp.ui.session.turns import TURNS

with TURNS.take(), safe_from_imports():
    from flp.ui.shell import navigation

    navigation().run()
