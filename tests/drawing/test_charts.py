from bubbles.drawing.charts import leg_lengths


def test_a_method_keeps_its_colour_while_another_is_unfinished():
    both = leg_lengths({"one": {2: 1}, "other": {2: 3}}, "longer")
    (alone,) = leg_lengths({"one": None, "other": {2: 3}}, "longer").data
    assert alone == both.data[1] and alone.y == (3,)
