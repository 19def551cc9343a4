"""What stands around the stages: which run is asked for, its needs, its first and last job."""
