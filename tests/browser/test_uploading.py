"""Marking a table on the sheet itself."""


def mark(visitor, start, end=None):
    """Cells of the sheet, as (row, column). It is a canvas, and so is walked by keys."""
    sheet = visitor.page.get_by_test_id("stDataFrame").locator("visible=true").last
    sheet.click(position={"x": 75, "y": 35 * (start[0] + 1.5)})
    end = end or start
    keys = ["ArrowRight"] * start[1] + ["Shift+ArrowRight"] * (end[1] - start[1])
    for key in keys + ["Shift+ArrowDown"] * (end[0] - start[0]):
        visitor.page.keyboard.press(key, delay=50)
    return visitor.settle()


def test_a_table_is_marked_on_the_sheet(visitor, tmp_path):
    (tmp_path / "odd.csv").write_text("1,2,3,4,5\nSaw,Mill,5,1,2\nMill,Pack,7,3,4\n")
    visitor.upload(tmp_path / "odd.csv").sees("Drag over the table")
    mark(visitor, (1, 0), (2, 2)).click("Read only A2:C3").sees("What was read").click("Use this data")
    assert visitor.project()["problem"]["flows"] == {"Saw": {"Mill": 5}, "Mill": {"Pack": 7}}
