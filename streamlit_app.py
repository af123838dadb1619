"""The app's entry: navigation only. The theme is in .streamlit/config.toml."""

from flp.ui.shell import navigation

navigation().run()
