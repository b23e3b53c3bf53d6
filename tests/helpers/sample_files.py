from striation.case.reading.tables.reading import TableFile


def saved(folder, text, columns=None, encoding="utf-8"):
    path = folder / "таблиця 1.csv"
    path.write_bytes(text.encode(encoding))
    return TableFile(path, columns)
