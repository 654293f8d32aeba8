"""The projections of PRODEM, from the nation down to the smallest areas."""
