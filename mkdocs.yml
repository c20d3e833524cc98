site_name: wifi-policing
site_dir: build-site
use_directory_urls: false
hooks: [scripts/site_hooks.py]
theme:
  name: material
  font: false # nothing from the network
markdown_extensions: [tables]
nav:
  - Overview: index.md
  - Tutorial: tutorial.md
  - Do: [install.md, module.md, sweeps.md, arena.md, challenge.md, detectors.md, tuning.md,
         python.md, programming.md]
  - Look up: [terms.md, scenarios.md, results.md, engines.md, radio.md, releases.md, firmware.md]
  - Understand: [model.md, robust.md, estimator.md, figures.md, adversaries.md, networks.md,
                 wifi7.md, validation.md, performance.md, limitations.md]
  - Develop: [contributing.md, development.md]
