"""With no hint, the challenge must find what is known to beat the schemes."""

import pandas as pd


def best_gain(command, tmp_path, scheme, network, of="settings"):
    (tmp_path / "c.toml").write_text(f"honest_networks = 0\n[networks.eight]\n{network}")
    command("challenge", "c.toml", "--scheme", scheme, "--out=o")
    return pd.read_csv(tmp_path / "o" / "cheats.csv").set_index("class")["gain"][of]


def test_it_matches_a_nav_that_is_too_short_to_be_an_offence(command, tmp_path):
    (tmp_path / "known.toml").write_text("""standard = "802.11a"
        duration = 300
        warmup = 60
        policing = { scheme = "domino", response = "suppress" }
        stations = [{ nav_extension = 0.04 }, { count = 7 }]""")
    command("sweep", "known.toml", "--set=sweep.runs=10", "--out=known")
    known = pd.read_csv(tmp_path / "known" / "summary.csv")["net_gain"][0]
    assert best_gain(command, tmp_path, "domino", 'standard = "802.11a"') >= known > 1.3


def test_it_matches_a_cheat_that_behaves_while_it_is_asked(command, tmp_path):
    (tmp_path / "known.toml").write_text("""duration = 300
        warmup = 60
        policing = { scheme = "robust", radio = "commodity" }
        stations = [{ retry_limit = 1, strategy = "polite" }, { count = 7 }]""")
    command("sweep", "known.toml", "--set=sweep.runs=10", "--out=known")
    known = pd.read_csv(tmp_path / "known" / "summary.csv").iloc[0]
    # Without errors, listening proves most cheats near this one, so no small steps lead to it.
    found = best_gain(command, tmp_path, "robust", "", of="firmware")
    assert found >= known["net_gain"] - 2 * known["net_gain_ci95"] > 1.3


def test_it_finds_the_slack_of_the_papers_estimate_on_a_lossy_link(command, tmp_path):
    assert best_gain(command, tmp_path, "paper", "each.frame_error_rate = 0.1") >= 1.45


def test_it_finds_an_honest_station_that_the_papers_scheme_flags(command, tmp_path):
    (tmp_path / "c.toml").write_text("honest_networks = 12")
    command("challenge", "c.toml", "--scheme=paper", "--out=o")
    assert pd.read_csv(tmp_path / "o" / "honest.csv")["false_alarms"].sum() > 0
