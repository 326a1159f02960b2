# For those who have Quarto and prefer nbdev_docs to `make docs`.
project:
  type: website
  output-dir: _docs

format:
  html:
    toc: true

website:
  title: circseriation
  navbar:
    search: true
  sidebar:
    style: floating

metadata-files: [sidebar.yml]
