import pandas as pd


def test_a_cell_picked_on_a_heatmap_becomes_the_setting_everywhere(visitor):
    visitor.choose("Sample", "grid-16").go("Tune").sees("The lowest mean cost")
    visitor.click_chart("Mean cost", 0.5, 0.5).click("Use on Links and Compare")
    visitor.sees("now use α 0.5, step 10%, buffer zone 6%")
    visitor.go("Compare").sees("Links: α 0.5, step 10%, buffer zone 6%").sees("Against random starts")
    assert len(pd.read_csv(visitor.download("All runs"))) == 400


def test_a_condition_opens_from_the_gain_heatmap(visitor):
    visitor.go("Experiments").sees("Reproduced").click_chart("Gain by condition", 0.4, 0.96)
    assert "nugent-30, ring" in visitor.page.get_by_role("combobox", name="Condition").input_value()
