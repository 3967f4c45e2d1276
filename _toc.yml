format: jb-book
root: book/index
parts:
  - caption: Inspecting and restoring
    chapters:
      - file: notebooks/inspection/failure_process
      - file: notebooks/inspection/unavailability
      - file: notebooks/inspection/cost_model
      - file: notebooks/inspection/optimum_interval
      - file: notebooks/inspection/non_safety
      - file: notebooks/inspection/table_1
      - file: notebooks/inspection/safety
      - file: notebooks/inspection/table_2
  - caption: Checking and re-running
    chapters:
      - file: book/replication
      - file: book/rerun
  - caption: Look-up
    chapters:
      - file: book/notation
      - file: book/reference
      - file: book/bibliography
