"""Records to an archive: the calendar, the outcomes and the steps ahead."""
