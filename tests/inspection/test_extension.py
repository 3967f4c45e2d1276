import numpy as np
import pytest

import hfmodels as hf

from cases import VALVE, valve


@pytest.mark.parametrize("age", [0, 3000, 6000, 30_000])
def test_longest_extension_against_counting_cycles(age):
    intervals = np.array([20, 137, 500, 1000, 9000])
    within = hf.mfdt(VALVE, intervals[:, None], np.arange(1, 3000), start_age=age) <= 0.05
    expected = within.argmin(axis=1) * intervals
    assert hf.longest_extension(VALVE, age, intervals, max_mfdt=0.05).tolist() == expected.tolist()


@pytest.mark.parametrize("shape", [0.5, 1, 1.0001])
def test_without_wear_the_first_cycle_decides(shape):
    waits = hf.longest_extension(valve(shape=shape), 6000, [100, 5000], max_mfdt=0.05)
    assert waits.tolist() == [np.inf, 0]
