"""A project file may be larger than a table."""

import flp
from flp.inputs.tables import MAX_FILE_BYTES
from flp.project.file import MAX_PROJECT_BYTES, write_project
from tests.projects import full_project
from tests.ui.test_pages import opened, project, settled, widget, with_uploader


def test_a_project_file_over_the_limit_for_tables_opens():
    app = with_uploader(opened(flp.load("grid-16")))
    assert app.file_uploader[0].proto.max_upload_size_mb * 2**20 >= MAX_PROJECT_BYTES
    content = write_project(full_project()).encode().ljust(MAX_FILE_BYTES + 1)
    app.file_uploader[0].set_value([("large.json", content, "application/json")])
    widget(settled(app).button, "Open it").click()
    assert project(settled(app)).scenarios == full_project().scenarios
