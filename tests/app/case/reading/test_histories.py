import re

import pytest

import striation
from sample_files import saved
from striation.case.reading.histories import load_history

KSI = 6.894757


def stress(folder, text, unit=None, column=None, scale=None, columns=None):
    return load_history(saved(folder, text, columns), unit, column, scale).stress.tolist()


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("100.5\n-20\n", {}),
        ("100,5\n-20\n", {}),
        ("100,50\n-20,00\n", {}),
        ("Test 7\n\nSpannung [N/mm²];\n100,5;\n−20;\n", {}),
        ("stress_gpa\n0.1005\n-0.02", {}),
        ('"Stress, MPa"\n"100,5"\n-2,0E+01', {}),
        ("stress\n100,5\n-20,0", {}),
        ("100,5\n-20,0", {"columns": ["stress"]}),
        ("Load history\nRecorded 2024-05-03\nChannel 3\n100.5\n-20\nEnd of file", {}),
        ("2024-05-03\nvalue\n100.5  # take-off\n-20\n# landed\n", {}),
        ("time_s,stress_MPa\n0,100.5\n1,-20", {}),
        ("Time;Stress\ns;MPa\n0;100,5\n1;-20\nSum;80,5", {}),
        ("time,stress,temperature,note\n0,100.5,20,start\n1,-20,21,", {}),
        ("# time stress\n0 100.5\n1 -20", {}),
        ("Date Stress\n2024-05-03 10:00:00 100.5\n2024-05-03 10:00:01 -20", {}),
        ("Rate,100\nStart,10:00\n\n10:00:00,100.5\n10:00:01,-20", {"column": 2}),
        ("0,100.5\n1,-20", {"column": 2}),
        ("0,201\n1,-40", {"column": 2, "scale": 0.5}),
        ("0\t7\t100.5\n1\t8\t-20\n2\t9\t", {"column": 3}),
        ("Rig 4\nt (s),Gauge A (MPa),Gauge B (GPa)\n0,1,0.1005\n1,2,-0.02", {"column": "gauge b"}),
        ("t,A,,B\ns,MPa,,GPa\n0,1,,0.1005\n1,2,,-0.02", {"column": "B"}),
        ("V1,V2\n0,0.1005\n1,-0.02", {"columns": ["time", "stress (GPa)"]}),
        ("Time (s),Load (kN)\n0,201\n1,-40", {"column": "Load (kN)", "scale": 0.5}),
        ("-1.005\n0.2", {"scale": -100}),
        ("Load\n100.5\n-20", {"unit": "MPa"}),
        ("# pressure vessel A\n100.5\n-20", {}),
        ("# FALSTAFF (short)\n100.5\n-20", {}),
        ("# load cell 100 kN\n100.5\n-20", {}),
        ("# Stress in MPa (converted from ksi)\n100.5\n-20", {}),
        ("# Fty = 73 ksi\n100.5\n-20", {"unit": "MPa"}),
        ("# cabin pressure 8.6 psi\n1.005\n-0.2", {"scale": 100}),
        ("S\n100.5\n-20", {}),
        ("Stress (nom.)\n100.5\n-20", {}),
        ("t,mode,sg\n0,start,100.5\n1,20,-20", {"column": 3}),
        ('TOA5,CR1000\nTIMESTAMP,Stress\nTS,MPa\n"",Smp\n10:00:00,100.5\n10:00:01,-20', {"column": "Stress"}),
        ("Data Acquisition\nTime\tStress\ns\tMPa\n0\t100.5\n\nData Acquisition\nTime\tStress\ns\tMPa\n1\t-20", {}),
        ("Load (MPa)\n100.5\n-20", {}),
    ],
)
def test_histories(tmp_path, text, keys):
    assert stress(tmp_path, text, **keys) == pytest.approx([100.5, -20])


@pytest.mark.parametrize(
    ("text", "megapascals"),
    [
        ("stress/ksi\n{}", KSI),
        ("Stress (ksi) at gauge A\n{}", KSI),
        ("Stress in ksi\nvalue\n{}", KSI),
        ("stress, kgf/mm2\n{}", 9.80665),
        ("кгс/мм2\n{}", 9.80665),
        ("# stress (ksi)\n{}", KSI),
        ("% units: ksi\n\n{}", KSI),
        ("{}\n# all in ksi", KSI),
        ("StressKsi\n{}", KSI),
        ("stress\nksi\n{}", KSI),
        ("Spectrum with a peak of 30 ksi\n{}", KSI),
        ("# E = 200 GPa, sampled at 100 Hz, strain gauge 4\n{}", 1),
    ],
)
def test_a_historys_unit_is_found_anywhere(tmp_path, text, megapascals):
    assert stress(tmp_path, text.format("30\n0")) == pytest.approx([30 * megapascals, 0])


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("100,10\n80,20\n120,10\n90,5", {}, "one number, or several columns"),
        ("100,10\n80,20", {"column": 1}, "one number, or several columns"),
        ("Test\n10 100\n20 300", {}, "one number, or several columns"),
        ("0,20\n1,180\n2,35", {}, "several columns"),
        ("stress\n0,20\n1,180\n2,35", {}, "several columns"),
        ("0,100.5\n1,20.5", {}, "line 1: has several columns"),
        ("time,stress A,stress B\n0,100,3\n1,20,4", {}, '2 "stress A", 3 "stress B"'),
        ("time,stress\n0,100\n1,20", {"column": "strain"}, 'no one column "strain"'),
        ("time,stress\n0,100\n1,20", {"column": 3}, "no one column 3"),
        ("time,stress\n0,100\n1,20", {"column": 1, "scale": 9}, "counts time"),
        ("time,stress\n0,100\n1,\n2,20", {}, "line 3: column 2 holds nothing"),
        ("time (s),stress (MPa)\n0,\n1,\n2,", {}, "holds no numbers"),
        ("time (s),stress (MPa)\n0\n1\n2", {}, "holds no numbers"),
        ("time,stress\n0,100\n1,20\n2,error", {}, "line 4"),
        ("stress\n20\n1.234\n-200", {}, 'line 3: "1.234" is ambiguous'),
        ("time;stress\n0;0\n" + "\n".join(f"{n};1.{n}0" for n in range(10, 20)), {}, 'line 3: "1.100" is ambiguous'),
        ("stress\n1,234\n-20", {}, 'line 2: "1,234" is ambiguous'),
        ("stress\n100\nn/a\n20", {}, 'line 3: column 1 holds "n/a"'),
        ("stress\n100\n20\nNaN", {}, 'line 4: column 1 holds "NaN"'),
        ("stress\nNaN\n100\n20", {}, 'line 2: column 1 holds "NaN"'),
        ("stress\nO.5\n100\n20", {}, 'line 2: column 1 holds "O.5"'),
        ("1O0\n100\n20", {}, 'line 1: column 1 holds "1O0"'),
        ("stress\n#Н/Д\n100\n20", {}, "line 2"),
        ("stress\nabout 90\n100\n20", {}, "line 2"),
        ("stress\n100\n20\nabout 90", {}, "line 4"),
        ('stress\n100\n""\n20', {}, "line 3: column 1 holds nothing"),
        ("Stress in ksi\nstress (MPa)\n100\n20", {}, "several units"),
        ("# stress (ksi)\n100\n20", {"unit": "MPa"}, "several units"),
        ("force (kN)\n100\n20", {}, "not a stress"),
        ("Load, lbf\n100\n20", {"unit": "MPa"}, "not a stress"),
        ("# all loads in kN\n\n100\n20", {}, "not a stress"),
        ("microstrain\n100\n20", {}, "not a stress"),
        ("Temperature\n100\n20", {}, "not a stress"),
        ("Pressure (bar)\n100\n20", {}, "not a stress"),
        ("stress range\n100\n20", {}, "not a stress"),
        ("stress (tsi)\n100\n20", {}, "not a stress"),
        ("# cabin pressure 8.6 psi\nstress\n200\n0", {}, "has no unit"),
        ("# pressure in psi\nstress\n200\n0", {"scale": 1}, "has no unit"),
        ("# Units: English\nstress\n200\n0", {}, "has no unit"),
        ("# Yield 350 MPa\nTime,Force\n0.0,0\n0.1,20", {"column": 2}, "not a stress"),
        ("# Yield 350 MPa\n# loads in kN\nTime,Ch1\n0.0,0\n0.1,20", {"column": 2}, "not a stress"),
        ("t,Force\n0.0,0\n0.1,20", {"columns": ["", "stress"]}, "not a stress"),
        *((f"{heading}\n20\n0", {}, "not a stress") for heading in ("AxialForce", "LoadkN", "Fz", "Standardkraft")),
        ("Stress tons/sq.in\n20\n0", {}, "not a stress"),
        *((f"Stress ({unit})\n20\n0", {}, "factor") for unit in ("1000 psi", "psi x 1000", "10^3 psi")),
        ("# stress in thousands of psi\n20\n0", {}, "thousands of psi"),
        ("Stress (MPa),Cycles\n200.0,1\n150.0,100\n100.0,1000", {}, "spectrum of blocks"),
        ("Max stress,Min stress\n200.0,0\n150.0,20", {"column": 1}, "spectrum of blocks"),
        ("200 overload\n100\n20", {}, "line 1"),
        ("time,stress\n0,100\n1,20\n\n,120", {}, "may be a sum"),
        ("stress\n1e8\n0", {}, "give the history's unit"),
    ],
)
def test_doubtful_histories(tmp_path, text, keys, message):
    with pytest.raises(striation.InputError, match=re.escape(message)):
        stress(tmp_path, text, **keys)


def test_a_sequence_with_a_peak_of_one_warns_until_it_is_scaled(tmp_path):
    def run(regime):
        case = {"geometry": {"type": "infinite-sheet"}, "crack": {"initial": 1, "final": 9}, "regime": [regime]}
        return striation.run(case | {"material": {"name": "S355"}, "model": {"method": "generic"}})

    history = {"file": str(saved(tmp_path, "0\n1\n0\n1").path)}
    plain, scaled = run({"history": history}), run({"history": history | {"scale": 150}})
    assert "history.scale" in plain.warnings[plain.warning_codes.index("history-unscaled")]
    assert "history-unscaled" not in scaled.warning_codes
    assert scaled.cycles == pytest.approx(run({"max_stress": 150, "ratio": 0}).cycles)


def test_a_heading_that_says_nothing_is_noted(tmp_path):
    file = saved(tmp_path, "Ch1\n200\n0")
    assert [load_history(file, unit, None, None).unknown_heading for unit in (None, "MPa")] == ["Ch1", None]
