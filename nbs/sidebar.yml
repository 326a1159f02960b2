# The order of the chapters. Both Sphinx (docs/conf.py) and nbdev_docs read it.
website:
  sidebar:
    contents:
      - section: Start
        contents:
          - index.ipynb
          - tutorials/start.ipynb
          - tutorials/your_data.ipynb
          - tutorials/tomography.ipynb
      - section: The problem
        contents:
          - core/unimodality.ipynb
          - core/orders.ipynb
          - core/tree.ipynb
          - core/checker.ipynb
      - section: The paper
        contents:
          - recursive/partition.ipynb
          - recursive/borders.ipynb
          - recursive/orientation.ipynb
          - recursive/driver.ipynb
          - measures.ipynb
          - generative.ipynb
      - section: Speed and ties
        contents:
          - exact/farthest.ipynb
          - exact/reduction.ipynb
          - exact/consecutive_ones.ipynb
          - exact/ties.ipynb
          - exact/witness.ipynb
      - section: Noise
        contents:
          - robust/ranks.ipynb
          - robust/tour.ipynb
          - robust/candidates.ipynb
          - robust/selection.ipynb
          - robust/refinement.ipynb
          - robust/dense.ipynb
          - robust/graph.ipynb
          - robust/large.ipynb
          - robust/estimate.ipynb
          - robust/angles.ipynb
      - section: The library
        contents:
          - api.ipynb
          - result.ipynb
          - plot.ipynb
          - datasets.ipynb
          - cli.ipynb
          - core/inputs.ipynb
          - core/dissimilarity.ipynb
          - core/machine.ipynb
          - core/errors.ipynb
      - section: Files
        contents:
          - io/reader.ipynb
          - io/source.ipynb
          - io/cells.ipynb
          - io/delimited.ipynb
          - io/margins.ipynb
          - io/triangles.ipynb
          - io/pairs.ipynb
          - io/layout.ipynb
          - io/phylip.ipynb
          - io/nexus.ipynb
          - io/binary.ipynb
          - io/writer.ipynb
