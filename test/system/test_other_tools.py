"""The command's files in a browser and in R, and a disk that really fills up."""

import os
import subprocess

import pytest


def test_the_report_opens_offline_in_a_browser(command, tmp_path):
    hostile = "<img src=x onerror=document.title='owned'>"
    command("figures", 3, 6, "--out", "o", "--set", f"stations.fair.name={hostile}")
    flags = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", "--disable-quic",
             "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path}/profile"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    page = subprocess.check_output(
        ["chromium", *flags, "--dump-dom", (tmp_path / "o" / "index.html").as_uri()],
        text=True, stderr=subprocess.DEVNULL,
    )
    assert "<title>Policing 802.11" in page
    assert page.count("<img") == 2
    assert page.count('class="holds"') == 3 and page.count('class="fails"') == 1


def test_r_reads_the_tables_with_their_types(command, sweep_file, tmp_path):
    path = sweep_file("runs = 2\nstations.fair.count = [0, 2]\n"
                      "stations.selfish.frame_error_rate = [0, 1]")
    name = 'a, "b" #c'
    path.write_text(path.read_text().replace('"fair"', f"'{name}'").replace("fair.", f"'{name}'."))
    command("sweep", path, "--out", "o")
    script = """
    for (name in c("summary", "runs")) {
      table <- read.csv(paste0("o/", name, ".csv"))
      stopifnot(table$group[2] == 'a, "b" #c', is.na(table$throughput_mbps[2]))
      stopifnot(is.numeric(table$throughput_mbps), is.numeric(table$utility))
      stopifnot(any(table$utility == -Inf))
    }"""
    subprocess.run(["Rscript", "-e", script], cwd=tmp_path, check=True)


def test_a_sweep_resumes_after_a_full_disk(command, sweep_file, tmp_path):
    command("sweep", sweep_file("runs = 100"), "--out", "whole")
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16k", "none", disk]).returncode:
        pytest.skip("mounting a small file system needs root")
    try:
        assert "No space left" in command("sweep", "sweep.toml", "--out", disk, status=1).stderr
        subprocess.run(["mount", "-o", "remount,size=1m", disk], check=True)
        assert " 0 already stored" not in command("sweep", "sweep.toml", "--out", disk).stdout
        assert (disk / "summary.csv").read_text() == (tmp_path / "whole/summary.csv").read_text()
    finally:
        subprocess.run(["umount", disk], check=True)
