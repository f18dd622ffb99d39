"""What an explorer shows, once it has finished."""


def numbers(explorer):
    table = explorer.to_frame()
    return table[table["plot"] == "key numbers"].set_index("series").value


def series(explorer, name):
    table = explorer.to_frame()
    return table[table.series == name]


def notes(explorer):
    explorer.wait()
    return " ".join(explorer._presenter.picture.frame.notes)
