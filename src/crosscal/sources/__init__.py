"""All input. `archives.read_archive` is the one door."""
