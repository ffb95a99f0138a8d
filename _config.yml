title: Runs, Contagion and Networks
author: The Runs, Contagion and Networks contributors
copyright: "2026"
only_build_toc_files: true
# only_build_toc_files misses dot-folders such as .venv
exclude_patterns: [_build, ".*", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: cache
  timeout: 1800
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, dollarmath, colon_fence, deflist]

bibtex_bibfiles: [book/references.bib]

html:
  home_page_in_navbar: true

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false  # it needs 1.4 GB of extra fonts
  latex_documents: {targetname: book.tex}

sphinx:
  recursive_update: true
  local_extensions:
    tools.api_reference: .
    tools.downloads: .
    tools.links: .
    tools.pdf_layout: .
    tools.scorecard: .
    tools.sphinx_hooks: .
  extra_extensions:
    - sphinx_exercise
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  config:
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_ipywidgets_js: {}  # the default loads scripts from the network
    nb_render_markdown_format: myst
    nb_merge_streams: true
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    html_static_path: [book/_static]
    html_css_files: [book.css, network-builder.css, scorecard.css]
    html_js_files: [book.js, network-builder.js, scorecard.js]
    html_show_search_summary: false  # it fetches each page, which fails from file://
    html_theme_options:
      navbar_persistent: []  # otherwise the phone menu is dead
    autodoc_typehints: none
    autodoc_preserve_defaults: true
    autodoc_member_order: bysource
    autodoc_default_options: {exclude-members: "validate, economy, row, caveat"}
    napoleon_custom_sections: [Attributes]  # as written, since one entry may name several
    # With no network there are no inventories of outside types to link to.
    nitpick_ignore_regex: [["py:class", ".*"], ["py:exc", ".*"]]
    latex_toplevel_sectioning: chapter
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany,oneside
      fncychap: ""
      printindex: ""
      preamble: |
        % The last page of the book already gives the bibliography its heading.
        \renewenvironment{sphinxthebibliography}[1]
          {\def\chapter*##1{}\begin{thebibliography}{#1}}{\end{thebibliography}}
        \renewcommand{\sphinxtablecontinued}[1]{}
      tableofcontents: '\renewcommand{\contentsname}{Contents}\sphinxtableofcontents'
      fvset: '\fvset{fontsize=\footnotesize}'
    latex_domain_indices: false
