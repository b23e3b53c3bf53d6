from datetime import datetime, timedelta

from sample_files import saved
from striation.case.keys.logs import ChannelKeys, LogKeys
from striation.case.reading.logs.log import load_log

START = datetime(2024, 1, 15, 11, 58)


def channel(column="rpm", quantity="speed", **keys):
    return ChannelKeys(column=column, **keys).channel(quantity, f"load.{quantity}")


SPEED = channel()


def read(folder, text, *channels, time="time", encoding="utf-8", **keys):
    file = saved(folder, text, keys.get("columns"), encoding)
    return load_log(file, LogKeys(file=file.path.name, time=time, **keys), channels or [SPEED])


def minutes(*columns, header="time,rpm", start=START, at=None):
    """A row a minute, or at these minutes."""
    stamps = [start + timedelta(minutes=minute) for minute in at or range(len(columns[0]))]
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(stamps, *columns, strict=True))]) + "\n"


def found(log):
    return {finding.kind: finding for finding in log.findings}
