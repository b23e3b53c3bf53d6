"""Mean stress corrections: the fully reversed cycle that does the same damage as one with a mean stress.

Ahead of a crack the opening stress holds a large hydrostatic part, which a smooth specimen lacks. So only its ratio
of mean to amplitude is carried over, and the stress amplitude is the cyclic curve's.
"""

import numpy as np

from striation.materials.cyclic import CyclicCurve
from striation.materials.elasticity import Floats
from striation.materials.material import Material
from striation.materials.strain_life import CoffinMansonBasquin, LifeTable

HIGHEST_MEAN = 0.9  # of the fatigue strength, at which Morrow's rule leaves no life


def equivalent_amplitude(
    rule: str, amplitude: Floats, stress_extremes: Floats, curve: CyclicCurve, life: LifeTable | CoffinMansonBasquin
) -> Floats:
    highest, lowest = stress_extremes
    stress = curve.stress_at(amplitude)
    mean = stress * (highest + lowest) / np.maximum(highest - lowest, 1e-9)
    mean = np.clip(mean, -stress, np.maximum(curve.top_stress - stress, 0))  # no specimen holds more than its curve
    if rule == "swt":  # σ_max·ε_a is kept
        return curve.neuber(np.sqrt((stress + mean) * amplitude / (3 * curve.elasticity.shear_modulus)))
    assert isinstance(life, CoffinMansonBasquin)
    return _morrow(amplitude, np.minimum(mean / life.fatigue_strength, HIGHEST_MEAN), life)


def _morrow(amplitude: Floats, mean_over_strength: Floats, life: CoffinMansonBasquin) -> Floats:
    """ε_a = (σ_f′ − σ_m)/E·(2N)^b + ε_f′·(2N)^c, solved for N by bisection."""
    low, high = np.full_like(amplitude, -15.0), np.full_like(amplitude, 150.0)
    for _ in range(45):
        middle = (low + high) / 2
        lasts = life.strain_amplitude(np.exp(middle), 1 - mean_over_strength) > amplitude
        low, high = np.where(lasts, middle, low), np.where(lasts, high, middle)
    return life.strain_amplitude(np.exp(low))


def damaging_amplitude(
    rule: str, amplitude: Floats, stress_extremes: Floats, material: Material, temperature: float
) -> Floats:
    """Return the amplitude at which to read the life curve, after Neuber's rule or a mean stress correction."""
    curve, life = material.curve_near(temperature), material.strain_life
    assert curve is not None and life is not None
    if rule == "neuber":
        return curve.neuber(amplitude)
    return amplitude if rule == "none" else equivalent_amplitude(rule, amplitude, stress_extremes, curve, life)
