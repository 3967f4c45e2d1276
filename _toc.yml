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
  - caption: Systems of parts
    chapters:
      - file: notebooks/fuel_pump/reliability_basics
      - file: notebooks/fuel_pump/importance
      - file: notebooks/fuel_pump/pump
      - file: notebooks/fuel_pump/table_2
      - file: notebooks/fuel_pump/plan
      - file: notebooks/fuel_pump/table_3
      - file: notebooks/fuel_pump/table_4
      - file: notebooks/fuel_pump/table_5
      - file: notebooks/fuel_pump/all_at_once
      - file: notebooks/fuel_pump/table_6
      - file: notebooks/fuel_pump/table_7
      - file: notebooks/fuel_pump/table_8
      - file: notebooks/fuel_pump/table_9
      - file: notebooks/practice/replacement_search
  - caption: Checking and re-running
    chapters:
      - file: book/replication
      - file: book/rerun
  - caption: Look-up
    chapters:
      - file: book/notation
      - file: book/reference
      - file: book/bibliography
