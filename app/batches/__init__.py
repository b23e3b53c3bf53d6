"""Many cases at once, in local processes or on a Dask cluster."""
