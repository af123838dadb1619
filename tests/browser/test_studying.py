import pandas as pd

from flp.project.link import content_of


def test_a_cell_picked_on_a_heatmap_becomes_the_setting_everywhere(visitor):
    visitor.choose("Sample", "grid-16").go("Tune").sees("The best cell is")
    visitor.click_chart("Mean cost", 0.5, 0.5).click("Use on Links and Compare")
    visitor.sees("now use α 0.5, step 10%, buffer zone 6%")
    visitor.go("Compare").sees("Links: α 0.5, step 10%, buffer zone 6%").sees("Against random starts")
    assert len(pd.read_csv(visitor.download("All runs"))) == 400


def test_a_condition_opens_from_the_gain_heatmap(visitor):
    visitor.go("Experiments").sees("Reproduced").click_chart("Gain by condition", 0.4, 0.96)
    assert "nugent-30, ring" in visitor.page.get_by_role("combobox", name="Condition").input_value()


def log_rows(visitor):
    return visitor.page.locator(".st-key-stacked-log tbody tr").all_inner_texts()


def test_a_tuning_session_is_handed_over_by_a_link(visitor, new_visitor, tmp_path):
    visitor.choose("Sample", "kazerooni-24").go("Tune").click("Tune for me").sees("The winner is")
    visitor.click("Use the winner").fill("To (%)", 15).go("Compare").sees("Against random starts")
    visitor.choose("Open an entry", "2. Tuning").fill("Note on entry 2", "Use <b>this</b> one")
    sent = log_rows(visitor)
    assert [row.split(" ·")[0].strip() for row in sent] == [
        "5. Comparison",
        "4. Sweep",
        "3. Sweep",
        "2. Tuning",
        "1. Sweep",
    ]
    assert "Use <b>this</b> one" in sent[3]

    address = visitor.link()
    assert len(content_of(address).log.pending) == 5  # so the figures below are recomputed
    recipient = new_visitor(width=390, height=800).open(address).sees("Against random starts")
    assert [row.split() for row in log_rows(recipient)] == [row.split() for row in sent]
    assert recipient.page.locator(".st-key-stacked-log table").bounding_box()["width"] < 390

    notice = recipient.page.get_by_test_id("stAlert").filter(has_text="came from a link")
    assert "5 entries" in notice.inner_text()
    assert "Note on entry 2: Use <b>this</b> one" in notice.inner_text()
    assert recipient.click("Got it").page.get_by_text("came from a link").count() == 0

    report = recipient.download("Study report").rename(tmp_path / "report.html")
    recipient.context.set_offline(True)
    recipient.page.goto(report.as_uri())
    recipient.sees("The winner is").sees("Use <b>this</b> one").sees("flp tune project.json --entry 2")
