"""Instances, schedules, objectives and bounds. Imports nothing else of ours."""
