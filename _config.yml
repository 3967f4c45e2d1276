title: Hidden failures
author: The hfmodels contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", "_build", "book/_*.md"]

execute:
  execute_notebooks: "off" # papermill has run them

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

launch_buttons:
  binderhub_url: ""

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - hfmodels.study.book
  recursive_update: true
  config:
    language: en
    nb_render_markdown_format: myst
    nb_code_prompt_show: Code
    nb_code_prompt_hide: Hide the code
    myst_heading_anchors: 3
    default_role: literal
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_ivar: true
    napoleon_attr_annotations: false
    toc_object_entries_show_parents: hide
    html_show_search_summary: false # it fetches pages, which a browser forbids from disk
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_theme_options:
      navbar_persistent: []
    html_context:
      default_mode: light
