"""Rocker, flat-faced and offset-roller cams: six schemes."""
