title: "ipso: a particle swarm for economic dispatch, replicated"
author: the ipso developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", "notebooks/coursework"]

execute:
  execute_notebooks: "off"  # papermill has run them: see tools/book.py

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

html:
  use_multitoc_numbering: true

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
  config:
    html_title: ipso
    html_static_path: [book/_static]
    html_css_files: [ipso.css]
    html_sourcelink_suffix: ""
    myst_heading_anchors: 2
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_use_ivar: true
    html_theme_options:
      navbar_persistent: []  # or search shows twice, and the sidebar button is dead
      launch_buttons: {}
