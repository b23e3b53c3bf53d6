"""Meshing neither changes the calling program nor depends on it."""

import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from striation.meshing.backend import gmsh_model
from striation.meshing.converged import converged_mesh
from striation.meshing.mesh import MeshingError
from striation.meshing.published import published_mesh
from striation.meshing.sections import shapes
from striation.meshing.triangles import triangle_mesh

pytestmark = pytest.mark.slow
CYLINDER = shapes.cylinder(100, 240)
OPTIONS = {"Mesh.MeshSizeMax": 3, "Mesh.Smoothing": 7, "Mesh.RecombineAll": 1, "Geometry.Tolerance": 0.01}

# gmsh does most of its harm only when a process first starts it.
CALLER = """
import concurrent.futures, ctypes, faulthandler, json, locale, resource, signal, subprocess
from striation.meshing.sections import shapes
from striation.meshing.converged import converged_mesh

def state():
    actions = {}
    for number in signal.valid_signals():
        ctypes.CDLL(None).sigaction(number, None, action := (ctypes.c_void_p * 32)())
        actions[number] = action[0]
    return actions, locale.setlocale(locale.LC_ALL), resource.getrlimit(resource.RLIMIT_STACK), (
        subprocess.check_output("env", text=True)
    )

locale.setlocale(locale.LC_ALL, "")
faulthandler.enable()
signal.signal(signal.SIGHUP, signal.SIG_IGN)
signal.signal(signal.SIGTERM, lambda *_: None)
before = state()
with concurrent.futures.ThreadPoolExecutor() as pool:
    mesh = pool.submit(converged_mesh, shapes.cylinder(100, 240), 20, 0.1).result()
for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGPIPE):
    signal.raise_signal(number)
print(json.dumps([before, state(), locale.localeconv()["decimal_point"], mesh.points.tolist()]))
"""


def meshes():
    converged = converged_mesh.__wrapped__(CYLINDER, 20, 0.1)
    return [mesh.points for mesh in (converged, published_mesh(CYLINDER, 20), triangle_mesh(CYLINDER, ("outer",)))]


@pytest.fixture
def callers_gmsh():
    import gmsh

    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield gmsh
    if gmsh.isInitialized():
        gmsh.finalize()


@pytest.mark.skipif(sys.platform != "linux", reason="it reads glibc's signal actions")
@pytest.mark.parametrize("decimal_point", [".", ","])
def test_signals_locale_environment_and_limits_stay(tmp_path, decimal_point):
    (tmp_path / ".gmshrc").write_text("Mesh.MeshSizeMax = 3;\n")
    (tmp_path / ".gmsh-options").write_text("Mesh.MeshSizeMax = 3;\n")
    environment = os.environ | {"LC_ALL": "C", "GMSH_HOME": str(tmp_path)}
    if decimal_point == ",":
        command = ["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"]
        if not shutil.which("localedef") or subprocess.run(command).returncode:
            pytest.skip("the sources of locales are not installed")
        environment |= {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    caller = subprocess.run([sys.executable, "-c", CALLER], env=environment, capture_output=True, text=True)
    assert (caller.returncode, caller.stderr) == (0, "")
    before, after, point, points = json.loads(caller.stdout)
    assert after == before and point == decimal_point
    assert points == converged_mesh(CYLINDER, 20, 0.1).points.tolist()


def test_a_callers_options_and_models_neither_count_nor_change(request):
    expected, gmsh = meshes(), request.getfixturevalue("callers_gmsh")
    for name, value in OPTIONS.items():
        gmsh.option.setNumber(name, value)
    for points, name in enumerate(["striation", "twin", "twin"], 1):  # a name need not identify a model
        gmsh.model.add(name)
        for x in range(points):
            gmsh.model.geo.addPoint(x, 0, 0)
        gmsh.model.geo.synchronize()

    def state():
        options = [gmsh.option.getNumber(name) for name in (*OPTIONS, "Mesh.ElementOrder", "General.BoundingBoxSize")]
        return options, gmsh.model.list(), gmsh.model.getCurrent(), gmsh.model.getEntities()

    before = state()
    assert all(map(np.array_equal, meshes(), expected)) and state() == before
    gmsh.finalize()
    assert all(map(np.array_equal, meshes(), expected))


def test_errors_beside_a_callers_gmsh_are_meshing_errors(callers_gmsh):
    with pytest.raises(MeshingError, match="Unknown field type"), gmsh_model({}) as gmsh:
        gmsh.model.mesh.field.add("Nonsense")
    with pytest.raises(MeshingError, match="its process died"), gmsh_model({}) as gmsh:
        gmsh.os._exit(1)
