"""Reading a result."""

import numpy as np


def said(result, code):
    """The sentences of its warnings of one kind."""
    return " ".join(text for text, given in zip(result.warnings, result.warning_codes, strict=True) if given == code)


def doubts(result):
    """Its warnings, but for the one that every uncalibrated material gets."""
    pairs = zip(result.warnings, result.warning_codes, strict=True)
    return [text for text, code in pairs if code != "segment-uncalibrated"]


def tip_amplitudes(result):
    return 100 * np.array(result.regimes[0].strain_amplitude)[:, 0]


def contents(folder):
    """Of a result folder."""
    return {path.name: path.read_bytes() for path in folder.iterdir()}
