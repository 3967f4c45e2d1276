import matplotlib.pyplot as plt

import hfmodels as hf
from hfmodels import plots


def test_block_diagram_follows_the_structure():
    ax = plots.block_diagram(hf.series("$in$", hf.k_out_of_n(2, "a", "b", "c")))
    places = {text.get_text().strip(): text.get_position() for text in ax.texts}
    assert places["$in$"][0] < places["a"][0] == places["c"][0] < places["2/3"][0]
    assert places["a"][1] > places["b"][1] > places["c"][1]
    plt.close("all")
