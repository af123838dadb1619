"""The upload panel: files in, what was read shown back, and corrections."""

from flp.ui.problem.upload.panel import upload_panel

__all__ = ["upload_panel"]
