"""A flaw's life by each law, and its track to the critical size."""

import math
from dataclasses import dataclass, replace

import numpy as np

from striation.analysis.flaws.stresses import WallSolves
from striation.analysis.lives.methods import Lives
from striation.analysis.lives.outcome import Outcome
from striation.analysis.result import Contour
from striation.analysis.solving.limit_loads import hottest_in_wall, load_over_limit
from striation.analysis.solving.solves import Solves
from striation.analysis.solving.workers import Workers
from striation.case.case import FlawCase
from striation.case.regimes import Regime
from striation.kinetics.assessment.demand import first_crossing
from striation.kinetics.flaws.growth import STEP, FlawGrowth
from striation.kinetics.flaws.limits import FlawLimits
from striation.kinetics.flaws.loading import WallLoading
from striation.kinetics.flaws.wall import Flaws
from striation.kinetics.flaws.weights import weights
from striation.kinetics.life import Life, Stop, shares_of
from striation.materials.growth.law import weakest_basis
from striation.materials.growth.power_laws import any_law

CONTOURS = 7


@dataclass(frozen=True, eq=False, kw_only=True)
class FlawOutcome(Outcome):
    model: FlawGrowth
    track: Flaws
    """At each step."""
    walls: WallSolves
    solves: Solves


def flaw_lives(case: FlawCase, solves: Solves, failed: Stop | None = None, compared: bool = True) -> Lives:
    """`failed` is what ends it before its first cycle."""
    walls = WallSolves(case, solves)
    limits = flaw_limits(case, walls, solves)
    loading = walls.loading() if carried_load(limits) > 1 else walls.elastic
    names = case.laws if compared else [case.model.method]
    found = {name: _outcome(case, flaw_growth(case, loading, limits, name), walls, solves, failed) for name in names}
    return Lives(found.pop(case.model.method), dict(found))


def flaw_growth(case: FlawCase, loading: WallLoading, limits: FlawLimits, law: str) -> FlawGrowth:
    laws = case.wall_layers.map(lambda own: own.growth_laws[law])
    return FlawGrowth(replace(loading, anchored=law == case.model.anchor), limits, laws)


def flaw_limits(case: FlawCase, walls: WallSolves, solves: Solves) -> FlawLimits:
    """K and Lr are those of the elastic stress, as the standards have them."""
    plans, layers, bulk = solves.plans.loaded, case.wall_layers, case.bulk
    if not all(material.flow_stress for material in case.materials):
        return FlawLimits(walls.elastic, layers, [math.inf] * len(plans), [np.zeros(1)] * len(plans), 1.0)
    shares = np.diff([0, *layers.edges, case.wall.thickness]) / case.wall.thickness
    strengths = [
        float(shares @ [own.yield_stress_at(hottest_in_wall(plan)) or 0 for own in layers.items]) for plan in plans
    ]
    uncracked = [ratios[:, 0] for ratios in load_over_limit(plans, [0.0], solves.workers)]
    cut_off = (bulk.flow_stress or 1) / (bulk.yield_stress or 1)
    return FlawLimits(walls.elastic, layers, strengths, uncracked, cut_off, case.failure_curve)


def first_broken(case: FlawCase, regime: Regime, flaws: Flaws, workers: Workers) -> tuple[float, Stop] | None:
    """The least length among these rising flaws that a load which comes once breaks, and how."""
    alone = case.under(regime)
    solves = Solves.of(alone, workers)
    uses = flaw_limits(alone, WallSolves(alone, solves), solves).nominal_uses(flaws)
    crossings = [(first_crossing(flaws.length, use), stop) for stop, use in uses.items()]
    return min(((length, stop) for length, stop in crossings if length is not None), default=None)


def carried_load(limits: FlawLimits) -> float:
    """The factor on the service loads at which the part collapses even with no flaw."""
    return limits.cut_off / max(max(float(own.max()) for own in limits.uncracked_lr), 1e-30)


def grown(model: FlawGrowth, start: Flaws, final: float, refinement: int = 1) -> tuple[Life, Flaws]:
    """Of one flaw under the nominal loads."""
    lives = model.grow(start, final, np.ones(1), np.ones(1), STEP / refinement)
    track = replace(start, sizes=lives.sizes[:, 0])
    return Life(np.minimum(track.length, max(final, track.length[0])), lives.cycles[:, 0], lives.stops[0]), track


def track_to_critical(outcome: FlawOutcome) -> tuple[Flaws, bool]:
    """It goes on past the final length or an arrest. Also tell whether it ends on the curve."""
    track, stop, model = outcome.track, outcome.life.stop, outcome.model
    for laws in (model.laws, model.laws.map(lambda _: any_law())):
        if stop in ("final-length", "arrest"):
            life, more = grown(
                replace(model, laws=laws), track[-1:], track.wall.gauge if not track.embedded[-1] else math.inf
            )
            track, stop = replace(track, sizes=np.vstack([track.sizes, more.sizes[1:]])), life.stop
    return track, stop == "assessment"


def _outcome(case: FlawCase, model: FlawGrowth, walls: WallSolves, solves: Solves, failed: Stop | None) -> FlawOutcome:
    life, track = grown(model, case.start, case.path.initial if failed else case.path.final, case.model.refinement)
    life = replace(life, stop=failed or life.stop)
    ones = np.ones(len(life.cycles))
    cycles = model.loading.cycles(track, weights(track, model.loading.edges), ones)
    rates = model.kind_rates(track, cycles, ones)
    by_regime = np.array([(rates * (cycles.owners == at)).sum(axis=0) for at in range(len(case.regimes) + 1)])
    deepening = by_regime.reshape(len(by_regime), -1, 3)[..., :2].sum(axis=-1)
    dimensions = {"half_length": track.half_length.tolist()}
    if case.centre is not None:
        dimensions |= {
            "near_tip": (track.near - case.mouth_depth).tolist(),
            "far_tip": (track.far - case.mouth_depth).tolist(),
        }
    return FlawOutcome(
        life,
        damage_shares=shares_of(
            deepening @ np.gradient(np.r_[life.cycles, life.cycles[-1]])[:-1] + 1e-200 * deepening[:, 0]
        ),
        incubation_cycles=min(law.incubation_cycles for law in model.laws.items) or None,
        anchor=case.model.anchor if model.loading.anchored else None,
        dimensions=dimensions,
        contours=_contours(case, life, track),
        rate_basis=weakest_basis(model.laws.items),
        model=model,
        track=track,
        walls=walls,
        solves=solves,
    )


def _contours(case: FlawCase, life: Life, track: Flaws) -> list[Contour]:
    steps = np.searchsorted(life.cycles, np.linspace(0, life.cycles[-1], CONTOURS)[:-1])
    return [
        Contour(cycles=life.cycles[step], x_mm=(points[0] - case.mouth_depth).tolist(), y_mm=points[1].tolist())
        for step in np.unique([*steps, len(life.cycles) - 1]).tolist()
        for points in [track.contour(step)]
    ]
