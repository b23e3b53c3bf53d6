"""Result folders: JSON, CSV, plots and fields."""
