"""Distribution families, the archive type and the AR benchmark."""
