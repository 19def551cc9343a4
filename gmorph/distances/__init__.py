"""Distances, intersections and unions of two graphs."""
