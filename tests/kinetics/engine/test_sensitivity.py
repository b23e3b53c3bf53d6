"""First-order changes of a life, against closed forms."""

import numpy as np
import pytest

from sample_models import FormulaCrack
from striation.kinetics.engine.growth import grow
from striation.kinetics.engine.limits import Limit, Limits
from striation.kinetics.engine.model import Cracks, GrowthRate
from striation.kinetics.engine.sensitivity import Sensitivity, lost_to_limit
from striation.kinetics.layers import Layers
from striation.kinetics.life import Life
from striation.materials.growth.power_laws import Paris

RATE = GrowthRate(
    FormulaCrack(lambda sizes: np.sqrt(np.pi * sizes / 1000)), Layers((Paris(coefficient=1e-8, exponent=4),))
)


class BreaksAtTen(Limit):
    stop = "fracture"

    def utilisation(self, cracks):
        return cracks.load * np.sqrt(cracks.sizes[:, 0] / 10)


LIFE = grow(RATE, Limits(20, [BreaksAtTen()]), Cracks.of(np.array([[2.0]]))).life()


def test_the_life_follows_the_load_by_the_laws_exponent():
    sensitivity = Sensitivity.of(LIFE, 0.0)
    lost = sensitivity.by_growth(sensitivity.speeds(RATE), sensitivity.speeds(RATE, 1.001))
    assert lost.sum() == pytest.approx(0.004, rel=1e-3)


def test_an_earlier_limit_costs_the_cycles_of_the_last_growth():
    critical = 10 / 1.05**2
    expected = (1 / critical - 1 / 10) / (1 / 2 - 1 / 10)
    assert lost_to_limit(LIFE, BreaksAtTen(), 1.05) == pytest.approx(expected, rel=0.02)
    assert lost_to_limit(LIFE, BreaksAtTen(), 0.9) == 0 and lost_to_limit(LIFE, BreaksAtTen(), 3) == 1


def test_growth_before_the_material_wears_out_has_no_weight():
    lengths, worn_out = np.array([1.0, 2, 3, 4]), np.array([False, True, False])
    life = Life(lengths, np.array([0.0, 50, 80, 100]), "final-length", lengths[:, None], np.ones(1), worn_out)
    sensitivity = Sensitivity.of(life, 0.1)
    assert (sensitivity.worn.sizes.item(), sensitivity.worn_share) == (3, pytest.approx(0.8))
    assert (sensitivity.growing.sizes.item(), sensitivity.growth_shares.item()) == (3.5, pytest.approx(0.2))
