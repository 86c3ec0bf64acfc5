import numpy as np

from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.graph import Graph
from bubbles.drawing.charts import leg_lengths
from bubbles.drawing.intervals import Window, interval_chart
from bubbles.drawing.superbubbles import auxiliary_graph
from tests.graphs import parse


def chain(bubbles):
    starts = 3 * np.arange(bubbles)
    tails = np.concatenate([starts, starts, starts + 1, starts + 2])
    heads = np.concatenate([starts + 1, starts + 2, starts + 3, starts + 3])
    return Graph.from_arrays(map(str, range(3 * bubbles + 1)), tails, heads)


def clickable(figure, kind):
    traces = [trace for trace in figure.data if trace.customdata is not None]
    return next((trace for trace in traces if trace.customdata[0][0] == kind), None)


def test_a_small_graph_shows_its_order_with_out_parent_and_out_child():
    figure = interval_chart(find_superbubbles(parse("s>a s>t a>b b>t")))
    rows = [list(trace.text) for trace in figure.data if trace.type == "scatter" and trace.text]
    assert rows == [list("sabt"), list("0123"), ["−1", "0", "1", "0"], ["3", "2", "3", "∞"]]
    intervals = clickable(figure, "superbubble")
    assert intervals.text == ("⟨s, t⟩", "⟨a, b⟩") and intervals.y[0] > intervals.y[1]


def test_a_big_graph_is_aggregated_until_zoomed_in():
    found = find_superbubbles(chain(3000))
    whole = interval_chart(found)
    counts = [int(text.split()[0]) for text in clickable(whole, "window").hovertext]
    assert sum(counts) == 3000 and len(counts) <= 120
    assert clickable(whole, "superbubble") is None
    near = interval_chart(found, Window(301, 325))
    assert [row for _, row, _ in clickable(near, "superbubble").customdata] == [*range(100, 109)]
    assert len(clickable(near, "vertex").x) == 24


def test_names_are_not_markup():
    text = interval_chart(find_superbubbles(Graph.from_arcs([("<b>", "$%{x}$")]))).data[-1].text
    assert text == ("⟨&lt;b&gt;, &#36;&#37;{x}&#36;⟩",)


def test_the_auxiliary_graph_of_a_ring_is_cut_open():
    dag = auxiliary_graph(find_superbubbles(parse("a>b b>a")).partition, 1)
    arcs = {">".join(dag.names_of(arc)) for arc in dag.arcs()}
    assert arcs == {"origin>a", "a>b", "b>a′", "a′>sink"}


def test_a_method_keeps_its_colour_while_another_is_unfinished():
    both = leg_lengths({"one": {2: 1}, "other": {2: 3}}, "longer")
    (alone,) = leg_lengths({"one": None, "other": {2: 3}}, "longer").data
    assert alone == both.data[1] and alone.y == (3,)
