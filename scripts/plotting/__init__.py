"""Draws what the wifi-policing command has computed. Run it through scripts/plot."""
