"""The stage that bounds the distance of every pair."""
