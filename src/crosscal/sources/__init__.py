"""All input: readers, downloads and the vintage store."""
