"""Lives and rates measured on real alloys."""
